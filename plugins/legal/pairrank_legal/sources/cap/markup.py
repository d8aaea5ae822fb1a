"""The XML and HTML bodies of the older exports, which mark the same parts in two ways."""

from __future__ import annotations

from html.parser import HTMLParser
from typing import Any

_BLOCKS = frozenset({"p", "blockquote", "author", "footnote", "aside", "br", "h4"})
_PARTS = frozenset({"attorneys", "opinion", "judges"})
_PAGE_MARKS = frozenset({"page-number", "page-label"})


def body_from_markup(markup: str) -> dict[str, Any]:
    """The ``attorneys``, ``judges`` and ``opinions`` of a body, as the text flavour has them."""
    parser = _BodyParser()
    parser.feed(markup)
    parser.close()
    texts = map(_paragraphs, parser.parts["opinion"])
    return {
        "attorneys": [" ".join("".join(part).split()) for part in parser.parts["attorneys"]],
        "judges": [_paragraphs(part) for part in parser.parts["judges"]],
        "opinions": [
            {"text": text, "author": _author(text), "type": kind}
            for text, kind in zip(texts, parser.kinds, strict=True)
        ],
    }


def _author(opinion: str) -> str | None:
    """The short line near the top that ends in "Judge"."""
    lines = opinion.split("\n", 4)[:4]
    return next(
        (x for x in lines if len(x) < 80 and x.lower().rstrip(".:").endswith("judge")), None
    )


def _paragraphs(pieces: list[str]) -> str:
    lines = (" ".join(line.split()) for line in "".join(pieces).split("\n"))
    return "\n".join(filter(None, lines))


class _BodyParser(HTMLParser):
    """Collects the text of elements whose tag (XML) or class (HTML) names a part.

    Unlike an XML parser it expands no entities that a file declares.
    """

    def __init__(self) -> None:
        super().__init__()
        self.parts: dict[str, list[list[str]]] = {name: [] for name in _PARTS}
        self.kinds: list[str | None] = []
        self._pieces: list[str] = []
        self._part_tag = ""
        self._depth = 0
        self._page_tag: str | None = None

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        names = {tag, *(dict(attrs).get("class") or "").split()}
        if names & _PAGE_MARKS:
            self._page_tag = tag
        elif self._depth:
            self._depth += tag == self._part_tag
            if tag in _BLOCKS:
                self._pieces.append("\n")
        elif found := names & _PARTS:
            self._pieces, self._part_tag, self._depth = [], tag, 1
            self.parts[min(found)].append(self._pieces)
            if min(found) == "opinion":
                self.kinds.append(dict(attrs).get("type") or dict(attrs).get("data-type"))

    def handle_endtag(self, tag: str) -> None:
        if tag == self._page_tag:
            self._page_tag = None
        elif self._depth and tag == self._part_tag:
            self._depth -= 1

    def handle_data(self, data: str) -> None:
        if self._depth and self._page_tag is None:
            self._pieces.append(data.replace("\n", " "))
