"""Misread names, and lawyers read as firms, among invented firms."""

import pytest

from pairrank_legal import parse_counsel
from pairrank_legal.counsel import counsel_of
from pairrank_legal.counsel.mentions import mention_of
from pairrank_legal.firms import FirmResolver

TROY, RENO = ("Troy", "NY"), ("Reno", "NV")


def entities(*rows):
    """Each row is a name, its count, its lawyers and its place. Gives each row's entity."""
    mentions = {mention_of(name, lawyers=who, places=[at]): n for name, n, who, at in rows}
    resolved = FirmResolver().resolve(mentions)
    return [resolved[name] for name, *_ in rows]


@pytest.mark.parametrize(
    ("commoner", "rarer", "lawyer", "shown"),
    [
        ("Quill & Eestrel", "Quill & Kestrel", "Ann Lee", "Quill & Kestrel"),
        ("Quill & Talolw", "Quill & Tallow", "Ann Tallow", "Quill & Tallow"),
        ("Quill & Tallow", "Quill & Talolw", "Ann Lee", "Quill & Tallow"),
        ("Quill & Sconce", "Quill & Seonce", "Ann Seonce", "Quill & Sconce"),
        ("Quill & TalloW", "Quill & Tallow", "Ann Tallow", "Quill & Tallow"),
        ("Quill & MacWick", "QUILL & MACWICK", "Ann Mackwick", "Quill & MacWick"),
    ],
)
def test_the_firms_own_record_mends_its_name(commoner, rarer, lawyer, shown):
    assert entities((commoner, 3, [lawyer], TROY), (rarer, 1, [lawyer], TROY)) == [shown] * 2


@pytest.mark.parametrize(
    ("once", "shown"), [("QUILL & TALLOW", "Tallow"), ("Quill & Tallow", "Taliow")]
)
def test_one_mention_in_capitals_outweighs_many_misread(once, shown):
    found = entities(("Quill & Taliow", 40, ["Ann Lee"], TROY), (once, 1, ["Ann Lee"], TROY))
    assert found == [f"Quill & {shown}"] * 2


def test_one_lawyers_spelling_needs_a_second_witness():
    firm = ("Quill & Talolw", 1, ["Ann Tallow"], TROY)
    assert entities(firm) == ["Quill & Talolw"]
    assert entities(firm, ("Fennel & Wick", 1, ["Ed Tallow"], RENO))[0] == "Quill & Tallow"


@pytest.mark.parametrize(("place", "count"), [(TROY, 1), (RENO, 2)])
def test_a_lawyer_who_is_misread_with_the_firm_is_known_by_the_city(place, count):
    found = entities(
        ("Law Office of Ann B. Seonce", 2, ["Ann B. Seonce"], TROY),
        ("Law Office of Ann B. Sconce", 1, ["Ann B. Sconce"], place),
    )
    assert len(set(found)) == count
    assert found[1] == "Law Office of Ann B. Sconce"


def test_one_lawyer_does_not_join_distant_firms_that_share_a_first_partner():
    firm = ("Quillon Wick Tallow", 5, ["Ann Lee"], TROY)
    assert len(set(entities(firm, ("Quillon & Fennel", 1, ["Ann Lee"], RENO)))) == 2


@pytest.mark.parametrize(("stayed", "count"), [(3, 1), (2, 2)])
def test_a_predecessor_is_joined_if_several_lawyers_stayed_on(stayed, count):
    old, new = ([f"Ann {stem}{end}" for end in "abcdefghijklmnop"] for stem in ("Old", "New"))
    found = entities(
        ("Quillon Wick Tallow", 9, new + old[:stayed], TROY),
        ("Quillon Fennel Marrow", 3, old, TROY),
    )
    assert len(set(found)) == count


@pytest.mark.parametrize(
    ("name", "colleague", "joined"),
    [
        ("Zephyrin Marrow", "Ann Lee", True),
        ("Zephyrin Marrow", "Ed Poe", False),
        ("Zephyrin & Marrow", "Ann Lee", False),
    ],
)
def test_a_lawyer_read_as_a_firm_joins_their_colleagues(name, colleague, joined):
    firm = ("Quill & Wick", 5, ["Ann Lee", "Zephyrin Marrow"], TROY)
    assert entities(firm, (name, 1, [colleague], TROY))[1] == ("Quill & Wick" if joined else name)


@pytest.mark.parametrize("printed", ["Quill Wick Tallow etc", "Quill Wick Tallow CO LPA"])
def test_what_trails_a_name_is_no_part_of_it(printed):
    line = f"Ann B. Lee, {printed}, Troy, NY, for Plaintiff."
    assert parse_counsel(line).firms == ("Quill Wick Tallow",)


@pytest.mark.parametrize(
    ("name", "kind"),
    [("Teapot Rights Corps", "non-profit"), ("Departamento De Teteras", "government")],
)
def test_offices_without_the_usual_words(name, kind):
    found = counsel_of([f"Ann B. Lee, {name}, Troy, NY, for Plaintiff."]).plaintiffs
    assert [mention.kind for mention in found] == [kind]
