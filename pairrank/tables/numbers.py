"""Numbers as people write them: ``1,234.5``, ``1.234,5``, ``$3,000``, ``70 %``, ``1/2``."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable

_DECORATION = str.maketrans("−–０１２３４５６７８９．，", "--0123456789.,", "$€£¥#")
_SPACED = re.compile(r"[-+]?\d{1,3}(?:[ '’\u2009\u202f]\d{3})++(?:[.,]\d+)?")
_FRACTION = re.compile(r"(\d{1,9})/([1-9]\d{0,8})")
_FORMS = {
    mark: re.compile(
        rf"[-+]?(?:(?:[1-9]\d{{0,2}}(?:[{group}]\d{{3}})++|\d++)(?:[{mark}]\d*+)?|[{mark}]\d++)"
        r"(?:[eE][-+]?\d+)?"
    )
    for mark, group in (".,", ",.")
}


def parse_number(text: str, decimal: str) -> float | None:
    """The finite number that the text spells with this decimal mark, if it does."""
    text = "1/2" if text == "½" else text.translate(_DECORATION).strip()
    divisor = 100 if text.endswith("%") else 1
    text = text.removesuffix("%").rstrip()
    if _SPACED.fullmatch(text):
        text = re.sub(r"[^-+\d.,]", "", text)
    if _FORMS[decimal].fullmatch(text):
        value = float(text.replace("," if decimal == "." else ".", "").replace(",", "."))
        return value / divisor if math.isfinite(value) else None
    fraction = _FRACTION.fullmatch(text)
    return int(fraction[1]) / int(fraction[2]) if fraction else None


def proven_marks(texts: Iterable[str]) -> set[str]:
    """The decimal marks without which some of these texts are no numbers."""
    marks: set[str] = set()
    for text in texts:
        if "." in text or "," in text:
            fitting = [mark for mark in ".," if parse_number(text, mark) is not None]
            if len(fitting) == 1:
                marks.add(fitting[0])
            elif fitting and text[0] in "$£":
                marks.add(".")
    return marks


def is_ambiguous(text: str) -> bool:
    """Whether the text is one number with a decimal point and another with a decimal comma."""
    if "." not in text and "," not in text:
        return False
    point, comma = parse_number(text, "."), parse_number(text, ",")
    return point is not None and comma is not None and point != comma
