"""Chess games in Portable Game Notation. Only the tags and the result are read."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from pathlib import Path

import attrs
import pandas as pd

import pairrank

_TAG = re.compile(r'\[\s*+(\w++)\s*+"((?:[^"\\]++|\\.|"(?!\s*+\]))*+)"\s*+\]\s*+')
_COMMENT = re.compile(r"\{[^}]*+\}?|;.*")
_RESULTS = {"1-0": 1.0, "0-1": 0.0, "1/2-1/2": 0.5, "½-½": 0.5, "1/2": 0.5}
_FORFEITS = {"+/-", "-/+", "-/-", "+-", "-+", "+:-", "-:+", "0-0", "1f-0f", "0f-1f"}
_ENDINGS = {*_RESULTS, "*"}
_WANTED = frozenset({"white", "black", "result", "date", "utcdate", "event", "termination"})


@attrs.define
class ChessGame:
    """The tags that ranking needs, in lower case, and the result that ends the moves."""

    line: int
    tags: dict[str, str] = attrs.field(factory=dict)
    ending: str = ""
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
            if game is None or game.has_moves or name in game.tags:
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
            game.has_moves = True
            game.ending = moves[-1] if moves[-1] in _ENDINGS else game.ending
    if comment_line:
        raise pairrank.InputError("a comment opens here and is never closed", file, comment_line)
    if game is not None:
        yield game


def pgn_table(path: Path, options: pairrank.TableOptions) -> pairrank.Table:
    """One row a game, numbered by the line on which it starts."""
    rows, lines = [], []
    for game in parse_pgn(pairrank.read_lines(path, options), str(path)):
        tags = {name: value for name, value in game.tags.items() if value.strip("?.")}
        result = tags.get("result", game.ending).replace(" ", "").replace("–", "-").lower()
        is_forfeit = result in _FORFEITS or tags.get("termination", "").lower() == "unplayed"
        if not is_forfeit and result not in {*_ENDINGS, ""}:
            raise pairrank.InputError(f"{result[:40]!r} is not a result", path, game.line)
        rows.append(
            (
                tags.get("white", ""),
                tags.get("black", ""),
                _RESULTS.get(result, float("nan")),
                _date(tags.get("date") or tags.get("utcdate", "")),
                tags.get("event", "").partition(" http")[0],  # Lichess links each arena
                "walkover" if is_forfeit else "",
            )
        )
        lines.append(game.line)
    frame = pd.DataFrame(rows, columns=["white", "black", "outcome", "date", "event", "comment"])
    return pairrank.Table.from_frame(frame, options, file=str(path), rows=lines)


def _date(text: str) -> str:
    """An unknown day or month, as in ``1972.07.??``, becomes the first."""
    known = re.split(r"\.(?:\?|00)", text)[0]
    return "" if "?" in known or known == "0000" else known
