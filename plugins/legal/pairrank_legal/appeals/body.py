"""The paragraphs in which an appellate court speaks: no footnotes, dissents or later orders."""

from __future__ import annotations

import re

from pairrank_legal.records.cases import caption_and_text

_NOTE = re.compile(r"(\d{1,3})(?: \.)? +\S")
_MARK = re.compile(r"\n(?:\d{1,3}|\*|\[\[Image here\]\])(?=\n|$)")
_MARK_IN_A_SENTENCE = re.compile(r"\n\d{1,3}\n(?=[a-z(,;])")
# As in "The judgment is", and on a line of its own "Affirmed."
_CENTRED_ORDER = re.compile(r"\n(?:(?<= is\n)|(?<= are\n)|(?<= be\n)|(?<= we\n))")
_SEPARATE_OPINION = re.compile(
    r"[^.\n]{0,50}?(?:[A-Z]\. ?){0,3}[^.\n]{0,40}(?:\bJ\.|Judge|Justice|JUDGE|JUSTICE)"
    r"[^.\n]{0,60}\b(?i:dissenting|concurring)\b[^.\n]{0,70}(?:[.:]\W{0,3}$|$|\)\W)"
)
_REHEARING = re.compile(
    r"(?:\W{0,2}(?:(?:supplemental |order |opinion )+)?(?:up)?on (?:[\w’']+ ){0,4}"
    r"(?:rehearing|reconsideration)\b.{0,40})$",
    re.IGNORECASE,
)


def split_document(text: str) -> tuple[str, list[str], list[str]]:
    """The caption, the paragraphs of the court's opinion, and those of an opinion on rehearing."""
    caption, rest = caption_and_text(text)
    rest = _MARK.sub("", _MARK_IN_A_SENTENCE.sub(" ", rest))
    rest = _CENTRED_ORDER.sub(" ", rest)
    lines = [line.strip() for line in rest.split("\n") if line.strip()]
    later = next(
        (n for n, line in enumerate(lines) if n > 4 and len(line) < 90 and _REHEARING.match(line)),
        len(lines),
    )
    return caption, _own_words(lines[:later]), _own_words(lines[later + 1 :])


def _own_words(lines: list[str]) -> list[str]:
    for number, line in enumerate(lines):
        start = line[:200]
        if number > 2 and "ing" in start.lower() and _SEPARATE_OPINION.match(start):
            lines = lines[:number]
            break
    return lines[: _first_footnote(lines)]


def _first_footnote(lines: list[str]) -> int:
    """Where the last run of notes that counts up from 1 starts, or else the first without a number.

    Numbered paragraphs have a sign before the number, or a stop straight after it.
    """
    start = len(lines)
    lowest = 1000
    for position in range(len(lines) - 1, 0, -1):
        note = _NOTE.match(lines[position])
        if note and (0 < lowest - int(note[1]) <= 3 or lowest == 1000):
            start = position
            lowest = int(note[1])
    if lowest <= 2:
        return start
    bare = [n for n, line in enumerate(lines) if n > len(lines) // 3 and line.startswith(". ")]
    # A speck on the page also puts a stop before a paragraph, but seldom before many.
    return next(
        (n for at, n in enumerate(bare) if 3 * (len(bare) - at) > len(lines) - n), len(lines)
    )
