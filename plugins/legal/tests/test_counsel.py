"""Lines of counsel. All people and firms here are invented."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pairrank_legal import parse_counsel
from pairrank_legal.counsel import counsel_of, sides_of

PLAINTIFF = "Ann B. Quill, Quill & Wick LLP, Boston, MA, for Plaintiff."
DEFENDANT = "Carl D. Marrow, Marrow & Fennel LLP, Chicago, IL, for Defendant."


@pytest.mark.parametrize(
    ("middle", "firms"),
    [
        ("Quill & Wick LLP", ["Quill & Wick"]),
        ("Quill, Wick, Tallow & Sconce, P.C.", ["Quill, Wick, Tallow & Sconce"]),
        ("Quill, Wick, and Tallow", ["Quill, Wick and Tallow"]),
        ("Quill, Van Wick & Tallow Co., L.P.A.", ["Quill, Van Wick & Tallow"]),
        ("Quill Wick, PA", ["Quill Wick"]),
        ("Wickerson Tallow", ["Wickerson Tallow"]),
        ("Wick, Tallow", ["Wick, Tallow"]),
        ("Wick Tallow et al.", ["Wick Tallow"]),
        ("Wick Tallow (US) LLP", ["Wick Tallow US"]),
        ("Wick, A Professional Corporation", ["Wick"]),
        ("The Wick Law Firm", ["The Wick Law Firm"]),
        ("Quill, Wick Law Firm", ["Quill, Wick Law Firm"]),
        ("Law Offices of Quill, Wick & Tallow", ["Law Offices of Quill, Wick & Tallow"]),
        ("Ann Quill, Law Offices", ["Ann Quill, Law Offices"]),
        ("Office of Ann B. Quill", ["Office of Ann B. Quill"]),
        ("Ann B. Quill, Jr., P.C.", ["Ann B. Quill"]),
        ("Jr., Esq., Pro Hac Vice, Quill & Wick", ["Quill & Wick"]),
        ("Quill & Wick, Carl Marrow, Marrow Law Group", ["Quill & Wick", "Marrow Law Group"]),
        ("Quill & Wick, Salem, MA, Carl Marrow, Quill & Wick", ["Quill & Wick"]),
        ("Carl D. Marrow and Quill, Wick & Tallow", ["Quill, Wick & Tallow"]),
        ("Zebulon Marrow and Quill & Wick", ["Quill & Wick"]),
        ("Quill & Wick and Carl D. Marrow", ["Quill & Wick"]),
        ("Zebulon Marrow of Quill & Wick", ["Quill & Wick"]),
        ("Zebulon Marrow and Carl D. Fennel", []),
        ("Carl Marrow", []),
        ("Xiomara Fennel", []),
        ("Carl D. Branch", []),
        ("Attorney at Law", []),
        ("12 Candle Street, Suite 400", []),
        # Scanning errors.
        ("Quill, Tal-low <& Sconce, LLP", ["Quill, Tallow & Sconce"]),
        ("Quill ■ Tallow' LLP", ["Quill Tallow"]),
        ("Quill, Mc-Tallow, & Wick", ["Quill, McTallow & Wick"]),
        ("Carl D, Marrow, Quill & Wick", ["Quill & Wick"]),
        ("Carl D. Marrow Quill & Wick", ["Quill & Wick"]),
        ("Carl Marrow Law Offices of Ann Quill", ["Law Offices of Ann Quill"]),
    ],
)
@pytest.mark.parametrize("place", ["Boston, MA", "New York, NY", "Red Bank, N. J."])
def test_firms(middle, firms, place):
    counsel = parse_counsel(f"Ann B. Quill, {middle}, {place}, for Plaintiff.")
    assert (counsel.side, list(counsel.firms), counsel.offices) == ("plaintiff", firms, ())


@pytest.mark.parametrize(
    "line",
    [
        "Quill & Wick, New York City, for defendant Gondola & Sons, Inc.; Ann Quill, of counsel.",
        "Quill & Wick (Ann B. Quill and Carl Marrow, of counsel), Albany, N. Y., for defendants.",
        "Quill & Wick by Ann B. Quill, Chicago, Ill., for Teapot Works, defendant.",
        "Ann B. Quill, of Quill & Wick, Madison, Wis., for defendant.",
        "Ann B. Quill, Esquire of Quill & Wick, P.A., Dover, Delaware. Counsel for Defendants.",
        "Attorneys for Defendant, Quill & Wick LLP, 6 Candle Avenue, Troy, NY 12180, By: Ann Quill",
        "For Defendant Teapot Works, Inc.: Ann Quill, Quill & Wick, Troy, NY.",
        "Ann Quill, Esq., Quill & Wick PLLC, on behalf of Defendants.",
        "Ann Quill, Quill & Wick, Buffalo, NY, Defendant.",
    ],
)
def test_styles(line):
    counsel = parse_counsel(line)
    assert (counsel.side, counsel.firms, counsel.offices) == ("defendant", ("Quill & Wick",), ())


@pytest.mark.parametrize(
    ("party", "side"),
    [
        ("Plaintiffs", "plaintiff"),
        ("Plain-tiff", "plaintiff"),
        ("Plantiff", "plaintiff"),
        ("PlaintifPCounter-Defendant", "plaintiff"),
        ("the Defendents", "defendant"),
        ("Defendant/Third-Party Plaintiff", "defendant"),
        ("Third-Party Defendant", "other"),
        ("Counterdefendant", "other"),
        ("Appel-lee", "other"),
        ("Amici Curiae in support of Plaintiffs", "other"),
        ("Teapot Gondola Works, Inc.", "unknown"),
        ("Independent Teapots", "unknown"),
    ],
)
def test_roles(party, side):
    assert parse_counsel(f"Ann Quill, Quill & Wick, Troy, NY, for {party}.").side == side


@pytest.mark.parametrize(
    ("office", "kind"),
    [
        ("U.S. Attorney's Office for the District of Maine", "government"),
        ("Office of General Counsel, Department of Health & Human Services", "government"),
        ("Tallow County Attorney's Office", "government"),
        ("Center for Teapot Rights", "non-profit"),
        ("Tallow Valley Legal Services, Inc.", "non-profit"),
        ("Teapot Gondola Works, Inc.", "in-house"),
    ],
)
def test_offices(office, kind):
    line = f"Ann B. Quill, {office}, Bangor, ME, for Defendant."
    counsel = parse_counsel(line)
    assert (counsel.firms, counsel.offices) == ((), (office,))
    assert [mention.kind for mention in sides_of([line])[0]] == [kind]


def test_a_suffix_that_is_also_a_state():
    assert parse_counsel("Quill Wick, PA, by Ann B. Quill, for Plaintiff.").firms == ("Quill Wick",)
    assert parse_counsel("Ann B. Quill, Tallow Creek, PA, for Plaintiff.").firms == ()


def test_pro_se():
    counsel = parse_counsel("Teapot Gondola Works, LLC, Troy, NY, pro se.")
    assert (counsel.side, counsel.firms, counsel.pro_se) == ("unknown", (), True)
    assert not parse_counsel("Ann Quill, Pro Hac Vice, Troy, NY, for Plaintiff.").pro_se


def names(attorneys, caption=""):
    return [[mention.name for mention in side] for side in sides_of(attorneys, caption)]


def for_party(line, party):
    return f"{line.partition(' for ')[0]} for {party}."


BOTH = [["Marrow & Fennel"], ["Quill & Wick"]]


def test_roles_decide_before_order():
    assert names([DEFENDANT, PLAINTIFF]) == BOTH
    assert names([for_party(DEFENDANT, "Respondent"), for_party(PLAINTIFF, "Petitioner")]) == BOTH
    assert names([f"{PLAINTIFF} {DEFENDANT}"]) == BOTH


def test_the_caption_decides_before_order():
    lines = [for_party(DEFENDANT, "Teapot Works, Inc"), for_party(PLAINTIFF, "Clara Thistleby")]
    assert names(lines, "Clara THISTLEBY, Plaintiff, v. TEAPOT WORKS, INC.") == BOTH
    assert names(lines) == BOTH[::-1]


def test_order_fills_only_an_empty_side():
    stranger = "Ed Sconce, Sconce Law Firm, Troy, NY, for Clara Thistleby."
    assert names([PLAINTIFF, DEFENDANT, stranger]) == BOTH
    assert names([stranger]) == [[], []]


@pytest.mark.parametrize("party", ["Amicus Curiae", "Intervenor", "Plaintiff/Defendant"])
def test_bystanders_are_on_neither_side(party):
    assert names([PLAINTIFF, for_party(DEFENDANT, party)]) == [[], ["Quill & Wick"]]


def test_litigants_without_counsel():
    alone = "Clara Thistleby, Troy, NY, pro se."
    assert names([alone, DEFENDANT]) == [["Marrow & Fennel"], ["Pro se"]]
    assert names([f"{alone} {DEFENDANT}"]) == [["Marrow & Fennel"], ["Pro se"]]
    assert names([PLAINTIFF, alone]) == [["Pro se"], ["Quill & Wick"]]
    assert names([alone, alone]) == [[], ["Pro se"]]


def test_a_side_without_a_firm_falls_back_on_a_post_and_then_a_lawyer():
    post = "Carl Marrow, Assistant City Attorney, Troy, NY, for Defendant."
    (defendant,), (plaintiff,) = sides_of(["Ann B. Quill, Troy, NY, for Plaintiff.", post])
    assert (defendant.name, defendant.kind) == ("Assistant City Attorney (Troy, NY)", "government")
    assert (plaintiff.name, plaintiff.kind) == ("Ann B. Quill", "lawyer")


def test_a_firm_is_named_once_with_all_its_evidence():
    line = "Ann B. Quill, Quill & Wick, Troy, NY, Ed Wick, Quill & Wick, Salem, MA, for Plaintiff."
    (mention,) = sides_of([line])[1]
    assert mention.evidence == ("city:salem", "city:troy", "lawyer:ann quill", "lawyer:ed wick")


surnames = st.sampled_from(["Quill", "Tallow", "Sconce", "Marrow", "Fennel", "O'Wick", "McThistle"])
lawyers = st.builds("{} {}".format, st.sampled_from(["Ann", "Carl D.", "J. Edward"]), surnames)
partnerships = st.builds(
    lambda partners, comma: f"{comma.join(partners[:-1])} & {partners[-1]}",
    st.lists(surnames, min_size=2, max_size=5),
    st.sampled_from([", ", " "]),
)
entries = st.tuples(
    st.lists(lawyers, min_size=1, max_size=3),
    partnerships,
    st.sampled_from(["", " LLP", ", L.L.P.", ", P.C.", ", PA", " PLLC"]),
    st.sampled_from(["", ", Troy, NY", ", Washington, D.C.", ", Ann Arbor, Mich."]),
)


@settings(max_examples=200)
@given(st.lists(entries, min_size=1, max_size=4), st.sampled_from(["Plaintiff", "Defendant"]))
def test_a_composed_line_gives_back_its_firms(listed, role):
    parts = [f"{', '.join(who)}, {firm}{suffix}{place}" for who, firm, suffix, place in listed]
    counsel = parse_counsel(f"{', '.join(parts)}, for {role}s.")
    assert counsel.side == role.lower()
    assert counsel.firms == tuple(dict.fromkeys(firm for _, firm, _, _ in listed))


SCRAPS = """
    , , , ; : . ( ) & <& - ' / + ■ and of for by with The the Law Office Offices Firm LLP P.C. PA
    Inc. Co. Jr. Esq. Ann B. Quill Van Wick Boston MA New York Washington 12 10022 Department U.S.
    Attorney Assistant counsel Plaintiff defendants pro se et al. argued é ß ǅ ⅞ ² 中 \0
"""
noise = st.lists(
    st.tuples(st.sampled_from(SCRAPS.split()), st.sampled_from([" ", " ", ""])), max_size=25
)


@settings(max_examples=500)
@given(st.text() | noise.map(lambda pairs: "".join(map("".join, pairs))))
def test_any_text_parses(text):
    counsel = parse_counsel(text)
    assert counsel.side in ("plaintiff", "defendant", "other", "unknown")
    mentions = [m.name for side in sides_of([text, f"{text}, for Defendant."], text) for m in side]
    for name in (*counsel.firms, *counsel.offices, *mentions):
        assert name == name.strip()
        assert any(map(str.isalpha, name))


@pytest.mark.parametrize(
    "unit", ["a", "Quill, ", "Law Office, ", "Department of Law, ", "(", "\u0301\u0316", "for X, "]
)
def test_a_very_long_line_is_read_to_its_end(unit):
    counsel = parse_counsel(f"{unit * (200_000 // len(unit))}; {DEFENDANT}")
    assert counsel.side == "defendant"
    assert counsel.firms[-1] == "Marrow & Fennel"
    assert max(map(len, counsel.firms + counsel.offices)) < 500


def test_the_lines_tell_of_the_parties_where_they_name_any():
    lines = ["Ann Lee, Troy, NY, pro se.", "Bo Ng, Roe & Doe LLP, for Defendant Teapot Works."]
    assert counsel_of(lines).parties == "plaintiff: Ann Lee; defendant: Teapot Works"
    assert counsel_of(["Bo Ng, Roe & Doe LLP, Troy, NY, for the Defendants."]).parties == ""
