"""Chess games in Portable Game Notation. Only the tags and the result are read."""

from __future__ import annotations

import datetime as dt
import re
import warnings
from collections.abc import Iterable, Iterator
from functools import lru_cache
from pathlib import Path

import attrs
import pandas as pd

import pairrank

_TAG = re.compile(r'\[\s*+(\w++)\s*+"((?:[^"\\]++|\\.|"(?!\s*+\]))*+)"\s*+\]\s*+')
_COMMENT = re.compile(r"\{[^}]*+\}?|;.*")
_RESULTS = {"1-0": 1.0, "0-1": 0.0, "1/2-1/2": 0.5, "½-½": 0.5, "1/2": 0.5}
_RESULTS |= {
    "0.5-0.5": 0.5,
    "0,5-0,5": 0.5,
    ".5-.5": 0.5,
    "=-=": 0.5,
    "1.0-0.0": 1.0,
    "0.0-1.0": 0.0,
}
_FORFEITS = {"+/-", "-/+", "-/-", "+-", "-+", "+:-", "-:+", "0-0", "1f-0f", "0f-1f"}
_BYE = re.compile(
    r"[-*(\[ ]*(?:(?:half|full|zero)[- ]point )?(?:bye|spielfrei|exempt)[-*)\], ]*", re.I
)
#: Terminations of games that were never played, if there are no moves.
_ABSENCE = re.compile(r"abandon|(?<!time )forfeit|default|walkover|no.?show|not played", re.I)
_ENDINGS = {*_RESULTS, "*"}
_WANTED = frozenset({"white", "black", "result", "date", "utcdate", "event", "termination"})
_ATTRIBUTES = {"round": "round", "whiteelo": "white_elo", "blackelo": "black_elo"}
_ATTRIBUTES |= {"timecontrol": "time_control"}
_WANTED |= {"utctime", "time", "starttime", *_ATTRIBUTES}
_BAD_DATE = "with a date that does not exist"


@attrs.define
class ChessGame:
    """The tags that ranking needs, in lower case, and the result that ends the moves."""

    line: int
    tags: dict[str, str] = attrs.field(factory=dict)
    ending: str = ""
    has_text: bool = False
    has_moves: bool = False


def is_pgn(path: Path, options: pairrank.TableOptions) -> bool:
    """Whether the file is named as PGN or begins with a tag."""
    if ".pgn" in (suffix.lower() for suffix in path.suffixes):
        return True
    lines = (line.strip() for line in pairrank.read_lines(path, options, quiet=True))
    try:
        return bool(_TAG.match(next((line for line in lines if line[:1] not in "%;"), "")))
    except pairrank.InputError:  # not text
        return False


def parse_pgn(lines: Iterable[str], file: str | None = None) -> Iterator[ChessGame]:
    """The games, in time linear in the text. Brackets inside a comment are not tags."""
    game: ChessGame | None = None
    comment_line = 0
    for number, line in enumerate(lines, 1):
        line, at = line.strip(), 0
        if comment_line:
            if line.startswith('[Event "'):
                break
            at = line.find("}") + 1
            if not at:
                continue
            comment_line = 0
        elif line.startswith("%"):
            continue
        while tag := _TAG.match(line, at):
            name, at = tag[1].lower(), tag.end()
            if game is None or game.has_text or name in game.tags:
                if game is not None:
                    yield game
                game = ChessGame(number)
            if name in _WANTED:
                game.tags[name] = re.sub(r'\\(["\\])', r"\1", tag[2]).strip()
        if re.match(r'\[\w+ +"', line[at:]):
            raise pairrank.InputError("a tag is not closed", file, number)
        comments = _COMMENT.findall(line, at)
        if comments and comments[-1].startswith("{") and not comments[-1].endswith("}"):
            comment_line = number
        moves = _COMMENT.sub(" ", line[at:]).rsplit(None, 1)
        if moves and game is not None:
            game.has_text = True
            game.has_moves |= len(moves) > 1 or moves[0] not in _ENDINGS
            game.ending = moves[-1] if moves[-1] in _ENDINGS else game.ending
    if comment_line:
        raise pairrank.InputError("a comment opens here and is never closed", file, comment_line)
    if game is not None:
        yield game


def pgn_table(path: Path, context: pairrank.Context) -> pairrank.Table:
    """One row a game, numbered by the line on which it starts. Byes are counted and left out."""
    rows, lines, options = [], [], context.settings.table
    stage = context.funnel.stage("read", "rows")
    for game in parse_pgn(pairrank.read_lines(path, options), str(path)):
        tags = {name: value for name, value in game.tags.items() if value.strip("?.")}
        white, black = tags.get("white", ""), tags.get("black", "")
        result = tags.get("result", game.ending).replace(" ", "").replace("–", "-").lower()
        if _BYE.fullmatch(white) or _BYE.fullmatch(black):
            stage.drop("a bye", example=f"{path}, row {game.line}")
            continue
        termination = tags.get("termination", "")
        is_unplayed = result in _FORFEITS or termination.lower() == "unplayed"
        is_unplayed |= not game.has_moves and bool(_ABSENCE.search(termination))
        if not is_unplayed and result not in {*_ENDINGS, ""}:
            raise pairrank.InputError(f"{result[:40]!r} is not a result", path, game.line)
        time = tags.get("utctime") or tags.get("starttime") or tags.get("time", "")
        rows.append(
            {
                "white": white,
                "black": black,
                "outcome": _RESULTS.get(result, float("nan")),
                "date": _checked_date(tags, game.line, path, context),
                "time": time,
                "event": tags.get("event", "").partition(" http")[0],  # Lichess links each arena
                "comment": "walkover" if is_unplayed else "",
            }
            | {column: tags[tag] for tag, column in _ATTRIBUTES.items() if tag in tags}
        )
        lines.append(game.line)
    frame = pd.DataFrame(rows or {"white": [], "black": [], "outcome": []})
    frame = frame.drop(columns=[c for c in ("time", "comment") if rows and not frame[c].any()])
    return pairrank.Table.from_frame(frame, options, file=str(path), rows=lines)


def _checked_date(tags: dict[str, str], line: int, path: Path, context: pairrank.Context) -> str:
    """A day that does not exist becomes the first of its month; a month that does not, no date."""
    in_utc = tags.get("utcdate") if "utctime" in tags else None
    text = _date(in_utc or tags.get("date") or tags.get("utcdate", ""))
    for known in (text, text.rpartition(".")[0] if re.match(r"\d{4}\.", text) else "", ""):
        if _is_date(known):
            break
    if known != text:
        error = pairrank.InputError(f"{text[:40]!r} is not a date", path, line)
        if context.settings.strict:
            raise error
        stage = context.funnel.stage("read", "rows")
        if _BAD_DATE not in stage.notes:
            warnings.warn(f"{error}. The game counts without its day.", pairrank.DataWarning, 2)
        stage.note(_BAD_DATE)
    return known


@lru_cache(maxsize=4096)
def _is_date(text: str) -> bool:
    if match := re.fullmatch(r"(\d{4})\.(\d\d?)\.(\d\d?)", text):
        try:
            return bool(dt.date(*map(int, match.groups())))
        except ValueError:
            return False
    try:
        pairrank.Table.from_frame(pd.DataFrame({"date": [text]})).dates("date", order="dmy")
    except pairrank.InputError:
        return False
    return True


def _date(text: str) -> str:
    """An unknown day or month, as in ``1972.07.??``, becomes the first."""
    known = re.split(r"\.(?:\?|00)", text)[0]
    return "" if "?" in known or known == "0000" else known
