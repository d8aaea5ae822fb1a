"""The parts of an opinion: its caption, and its body without footnotes, dissents or exhibits."""

from __future__ import annotations

import itertools
import re

import attrs

from pairrank_legal.records.cases import caption_and_text

# CAP puts footnotes after the opinion, each opening with "12 . " or, its number lost, with ". ".
_NUMBERED_FOOTNOTE = re.compile(r"\d{1,3} \.")
_BARE_FOOTNOTE = re.compile(r"\. ?[\w“\"'‘(§]")
_CLOSING = re.compile(
    r"\W{0,3}(?:[IVXY\d]{1,4}\W{1,3})?(?:conclusions?\W{0,3}$|(?:it is )?(?:so |further )?ordered"
    r"|for (?:all )?the (?:foregoing|above|reasons))",
    re.IGNORECASE,
)
_FOOTNOTE_MARK = re.compile(r"\n\d{1,3}(?=\n|$)")
_MARK_IN_A_SENTENCE = re.compile(r"\n\d{1,3}\n(?=[a-z(,;])")
_SEPARATE_OPINION = re.compile(
    r"\n[^\n]{0,60}Judges?\W{1,4}(?:dissenting|concurring)[^\n]{0,60}\n", re.IGNORECASE
)
_ATTACHMENT = re.compile(r"\n(?:APPENDIX|Appendix|EXHIBIT|ATTACHMENT|ADDENDUM)\b[^\n]{0,30}\n")
_ORDERS = re.compile(r"ORDERED|\b[Oo]rdered\b|CONCLUSION|\nConclusion|\b[Aa]ccordingly|foregoing")


@attrs.frozen
class Opinion:
    """``caption`` names the parties; ``body`` runs from the title to the ruling."""

    caption: str
    body: str

    @classmethod
    def parse(cls, text: str) -> Opinion:
        """Read a contest's text: the caption, a blank line, then the court's opinions."""
        caption, rest = caption_and_text(text)
        if separate := _SEPARATE_OPINION.search(rest, len(rest) // 10):
            rest = rest[: separate.start()]
        body = _MARK_IN_A_SENTENCE.sub(" ", _without_footnotes(rest))
        return cls(caption.strip(), _without_attachments(_FOOTNOTE_MARK.sub("", body)).strip())


def _without_footnotes(text: str) -> str:
    """Cut off the run of final paragraphs that looks most like footnotes.

    No single line settles it: a footnote can have many paragraphs, and a speck on the scanned page
    puts a full stop before a paragraph of the body.
    """
    lines = text.split("\n")
    start, best, likeness = len(lines), 0.0, 0.0
    for number in range(len(lines) - 1, 0, -1):
        line = lines[number]
        if _NUMBERED_FOOTNOTE.match(line):
            likeness += 6.0
        elif _CLOSING.match(line):
            likeness -= 4.0
        elif _BARE_FOOTNOTE.match(line):
            likeness += 1.0
        elif line:
            likeness -= 0.3
        if likeness > best:
            start, best = number, likeness
    return "\n".join(lines[:start])


def _without_attachments(body: str) -> str:
    """Cut off an appendix, if the court has just finished ruling where it starts."""
    for attachment in itertools.islice(_ATTACHMENT.finditer(body, len(body) // 5), 50):
        start = attachment.start()
        if _ORDERS.search(body, max(0, start - 1_500), start):
            return body[:start]
    return body
