import pytest

from pairrank import InputError
from pairrank.io.aliases import corrected, read_aliases

RESOLVED = {"Rose": "Rose", "Rose LLP": "Rose", "Rosen": "Rose", "Elm": "Elm", "Elm PC": "Elm"}
COUNTS = {"Rose": 9, "Rose LLP": 4, "Rosen": 2, "Elm": 5, "Elm PC": 1}


def apply(tmp_path, *rows):
    path = tmp_path / "aliases.csv"
    path.write_text("\n".join(["name,entity", *rows]))
    aliases = corrected(RESOLVED, COUNTS, read_aliases(path))
    return [aliases[name] for name in RESOLVED]


def test_one_spelling_is_split_off(tmp_path):
    assert apply(tmp_path, "Rosen,Rosen") == ["Rose", "Rose", "Rosen", "Elm", "Elm"]
    assert apply(tmp_path, "Rosen,Rosen & Co") == ["Rose", "Rose", "Rosen & Co", "Elm", "Elm"]


def test_a_merger_takes_every_spelling_along(tmp_path):
    assert apply(tmp_path, "Rose,Elm") == ["Elm"] * 5
    assert apply(tmp_path, "Rose,Elm PC") == ["Elm"] * 5
    assert apply(tmp_path, "Rose LLP,Rose", "Rose,Elm", "Elm,Elm Rose") == ["Elm Rose"] * 5


def test_the_resolvers_own_table_changes_nothing(tmp_path):
    rows = [f"{name},{entity}" for name, entity in RESOLVED.items()]
    assert apply(tmp_path, *rows) == list(RESOLVED.values())


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (["Rose,Elm", "Rose,Oak"], "row 3: 'Rose' is both 'Elm' and 'Oak'"),
        (["Rose,"], "row 2: the entity is empty"),
        (["Rose,Elm", "Elm,Oak", "Oak,Rose"], "circle"),
    ],
)
def test_a_table_that_contradicts_itself_is_refused(tmp_path, rows, message):
    with pytest.raises(InputError, match=message):
        apply(tmp_path, *rows)
