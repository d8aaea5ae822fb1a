"""Cells as text, and as true or false."""

from __future__ import annotations

import datetime as dt
import json
import re
import unicodedata
from typing import Any

import numpy as np
import pandas as pd

#: What people and programs write for a missing number or date. As names, these stay names.
MISSING = frozenset(
    {"", "na", "n/a", "#n/a", "n.a.", "<na>", "nan", "nat", "null", "none", "\\n"}
    | {"-", "--", "–", "—", ".", "?"}
)
_TRUE = "true t yes y on 1 1.0 1,0 x ✓ wahr ja vrai oui verdadero sí si vero waar verdadeiro sim"
_FALSE = "false f no n off 0 0.0 0,0 falsch nein faux non falso onwaar nee não"
FLAGS = dict.fromkeys(_TRUE.split(), True) | dict.fromkeys(_FALSE.split(), False)

#: Text that a spreadsheet would run as a formula, or that already looks protected from that.
FORMULA = re.compile(r"'*[=+\-@\t\r]")


def clean(text: str) -> str:
    """Text without the space around it, with each accent in its one standard form."""
    text = text.strip()
    if text.isascii():
        return text
    return unicodedata.normalize("NFC", text.replace("\xa0", " ").strip("\u200b\ufeff").strip())


def unprotected(text: str) -> str:
    """Text without what kept a spreadsheet from changing it, as in ``'=1+1`` and ``="007"``."""
    if text.startswith('="') and text.endswith('"') and text.count('"') == 2:
        return text[2:-1]
    return text[1:] if text.startswith("'") and FORMULA.match(text) else text


def quoted(text: str) -> str:
    """A cell as a message shows it."""
    return repr(text if len(text) <= 60 else text[:57] + "...")


def text_of(value: Any) -> str:
    """Any cell's value as a CSV file would hold it. Lists and objects become JSON."""
    if isinstance(value, str):
        return clean(value)
    if value is None or value is pd.NA or value is pd.NaT:
        return ""
    if isinstance(value, float | np.floating):
        return "" if np.isnan(value) else str(value).removesuffix(".0")
    if isinstance(value, dt.datetime):
        return value.isoformat().removesuffix("T00:00:00")
    if isinstance(value, bytes):
        return clean(value.decode(errors="backslashreplace"))
    if isinstance(value, set | frozenset):
        value = sorted(value, key=str)
    if isinstance(value, list | tuple | dict | np.ndarray):
        return json.dumps(value, ensure_ascii=False, default=_plain)
    return str(value)


def texts_of(values: list[Any]) -> list[str]:
    """`text_of` for each value, quickly for the usual names: whole numbers and ASCII text."""
    kinds = set(map(type, values))
    if kinds == {int}:
        return list(map(str, values))
    if kinds == {str} and all(map(str.isascii, values)):
        return list(map(str.strip, values))
    return list(map(text_of, values))


def _plain(value: Any) -> Any:
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else str(value)
