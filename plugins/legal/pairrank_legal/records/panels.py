"""The judges who heard an appeal."""

from __future__ import annotations

import re
from collections.abc import Sequence

from pairrank_legal.counsel.cleaning import in_title_case

_BEFORE = re.compile(r"\W*(?:before|panel|present|heard|considered|argued before)\b", re.IGNORECASE)
_ABSENT = re.compile(r"not (?:particip|sit)|no part|recus|disqualif|absent", re.IGNORECASE)
_VISITING = re.compile(r"\b(?:of|for) the [^,]*|\([^()]*\)")
_NAME = re.compile(r"[^\W\d_][\w’'-]*[^\W\d_]")
_NO_NAME = frozenset(
    """
    before panel consists present heard considered argued decided by of the and judge judges justice
    justices chief circuit district senior presiding associate acting retired special vice president
    former mr mrs ms madam hon honorable jr sr ii iii iv jj js cj pj acj vcj per curiam en banc
    court united states sitting designation assigned pro tem tempore opinion for all other entire
    """.split()  # noqa: SIM905
)


def read_panel(listed: Sequence[str], authors: Sequence[str]) -> tuple[str, str]:
    """The presiding judge, if a line lists the panel, and the surnames of all who sat, sorted.

    The author stands among the rest: who writes, or that nobody signs, is settled with the result.
    """
    panel = [line for line in listed if _BEFORE.match(line)]
    lines = panel or [*authors, *(line for line in listed if not _ABSENT.search(line))]
    names = [name for line in lines for name in _surnames(line)]
    return (names[0] if panel and names else ""), "; ".join(sorted(set(names)))


def _surnames(line: str) -> list[str]:
    names = []
    for part in re.split(r"[,;:&]|\band\b|\bAND\b", _VISITING.sub("", line[:600])):
        words = [w for w in _NAME.findall(part) if w[0].isupper() and w.lower() not in _NO_NAME]
        words = [word for word in words if not word.lower().startswith(("concur", "dissent"))]
        if words:
            names.append(in_title_case(re.sub(r"^Me(?=[A-Z]{2})", "Mc", words[-1])))
    return names
