import pytest

import pairrank
from pairrank import DataWarning, InputError, TableOptions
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


def test_a_correction_of_a_name_that_is_not_there_is_announced(tmp_path):
    (tmp_path / "games.csv").write_text("winner,loser\nRose,Elm\nElm,Oak\nOak,Yew\n")
    (tmp_path / "aliases.csv").write_text("name,entity\nYew,Rose\nEml,Oak\nAsh,Ash\n")
    with pytest.warns(DataWarning, match="not in the data: 'Eml'.$"):
        pairrank.prepare(tmp_path / "games.csv", aliases=tmp_path / "aliases.csv")


@pytest.mark.parametrize("saved_as", ["cp1251", "utf-8"])
def test_the_table_may_be_in_the_encoding_of_the_games(tmp_path, saved_as):
    games, aliases = tmp_path / "games.csv", tmp_path / "aliases.csv"
    games.write_text("winner,loser\nЗенит,Динамо\nДинамо,Ленинград\n", "cp1251")
    aliases.write_text("name,entity\nЛенинград,Зенит\n", saved_as)
    dataset = pairrank.prepare(games, aliases=aliases, table=TableOptions(encoding="cp1251"))
    assert set(dataset.games.entities) == {"Зенит", "Динамо"}


def test_a_column_that_is_not_used_is_named(tmp_path):
    path = tmp_path / "aliases.csv"
    path.write_text("Name,Entity,count,note,from\nJessup Crane,Hartsell Boone,3,,2024-01-01\n")
    with pytest.warns(DataWarning, match=r"and not '?from'?\. Each alias holds for all games"):
        assert read_aliases(path) == {"Jessup Crane": "Hartsell Boone"}
