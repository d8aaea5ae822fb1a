"""Portable Game Notation, well formed and not."""

import gzip

import pytest
from hypothesis import given
from hypothesis import strategies as st

import pairrank
from pairrank.testing import check_source
from pairrank_sports.pgn import parse_pgn
from pairrank_sports.source import ResultsSource

PGN = """% exported by an invented program
[Event "Rated Blitz https://example.org/arena/1"]
[Date "2030.07.??"]
[White "Ash, \\"Al\\""] [Black "Elm, Bé"]
[Result "0-1"]

1. e4 {a comment
[White "Nobody"]
that goes on} e5 ; and {another
2. f4 0-1

[White "Elm, Bé"]
[Black "Oak"]
[Date "????.??.??"]
1. d4 1/2-1/2 {agreed}
[White "Oak"]
[Black "Yew"]
[Result "*"]
[White "Yew"]
[Black "Oak"]
[Result "+/-"]
"""


def test_a_file_with_the_usual_oddities(tmp_path):
    path = tmp_path / "games"
    path.write_bytes(gzip.compress(PGN.encode("utf-16")))
    check_source(ResultsSource(), [path])
    games = ResultsSource().read([path], pairrank.Context(predicting=False))
    assert games.to_frame()[["a", "b", "outcome"]].to_numpy().tolist() == [
        ['Ash, "Al"', "Elm, Bé", 0],
        ["Elm, Bé", "Oak", 0.5],
    ]
    assert games.date.astype(str).tolist() == ["2030-07-01", "NaT"]
    assert games.funnel["read"].dropped == {"walkover": 1, "no outcome": 1}
    assert games.funnel["read"].examples["no outcome"].endswith("row 16")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('[White "A"]\n1. e4 {oops\n[Event "B"]\n1. d4 {fine}', "row 2: a comment opens"),
        ('[White "A"]\n[Black "B', "row 2: a tag is not closed"),
        ('\n[White "A"]\n[Result "2-0"]', "row 2: '2-0' is not a result"),
    ],
)
def test_damage_is_refused_with_its_line(tmp_path, text, message):
    (tmp_path / "a.pgn").write_text(text)
    with pytest.raises(pairrank.InputError, match=message):
        ResultsSource().read([tmp_path / "a.pgn"], pairrank.Context())


NAMES = st.text(st.sampled_from('ab é"\\[]{};%'), max_size=8).map(str.strip)
COMMENTS = st.lists(st.sampled_from(['[White "X"]', "\n", "1-0", ";", "{", "%"])).map("".join)


@given(st.lists(st.tuples(NAMES, COMMENTS, st.sampled_from(["1-0", "0-1", "*"]))))
def test_any_name_and_comment_reads_back(games):
    text = ""
    for name, comment, result in games:
        escaped = name.replace("\\", "\\\\").replace('"', '\\"')
        text += f'[White "{escaped}"]\n\n1. e4 {{{comment}}} {result}\n'
    read = [(game.tags["white"], game.ending) for game in parse_pgn(text.split("\n"))]
    assert read == [(name, result) for name, _, result in games]


@given(st.lists(st.sampled_from(['[White "', '"]', *'[]"\\{};%\n ', "1-0"]), max_size=40))
def test_any_text_is_read_or_refused(pieces):
    text = "".join(pieces)
    try:
        games = list(parse_pgn(text.split("\n")))
    except pairrank.InputError:
        return
    assert len(games) <= text.count("[")


@pytest.mark.parametrize("piece", ["[", '" ', "{", "{}", "\\", " ", '[a "b"]'])
def test_long_lines_end(piece):
    # A parser that went back over its input would not finish.
    assert len(list(parse_pgn(['[White "A"]', '[Site "' + piece * 200_000 + '"]']))) == 1


def game(white, black, result, moves="1. e4", **tags):
    tags = {"White": white, "Black": black, "Result": result} | tags
    return (
        "".join(f'[{tag} "{value}"]\n' for tag, value in tags.items()) + f"\n{moves} {result}\n\n"
    )


def test_a_club_file_needs_no_plugin(tmp_path):
    (tmp_path / "club.pgn").write_text(
        game("Ash", "BYE", "1-0", "")
        + game("Ash", "Elm", "0-1", Date="2024.02.30")
        + game("Elm", "Oak", "1-0", "", Termination="abandoned")
        + game(
            "Oak", "Elm", "1-0", Termination="Abandoned", UTCDate="2024.05.03", UTCTime="21:00:00"
        )
        + game("Oak", "Ash", "0.5-0.5", UTCDate="2024.05.03", UTCTime="09:00:00")
    )
    with pytest.warns(pairrank.DataWarning, match="'2024.02.30' is not a date"):
        games = pairrank.prepare(tmp_path / "club.pgn").games
    assert games.outcome.tolist() == [0, 0.5, 1]
    assert games.date.astype(str).tolist() == ["2024-02-01", "2024-05-03", "2024-05-03"]
    assert games.funnel["read"].dropped == {"a bye": 1, "walkover": 1}
    with pytest.raises(pairrank.InputError, match="not a date"):
        pairrank.prepare(tmp_path / "club.pgn", strict=True)
