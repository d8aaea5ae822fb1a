"""Names that were read as firms, but are a lawyer's name or a scrap of an office's."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence

from rapidfuzz import fuzz

from pairrank_legal.counsel.cleaning import letters
from pairrank_legal.firms.clusters import Variant
from pairrank_legal.firms.spelling import Spelling


def join_lawyers_read_as_firms(variants: Sequence[Variant[Spelling]]) -> None:
    """Join each to the firm that lists a lawyer of that name, and most of the same colleagues."""
    firms = [variant for variant in variants if variant.parent is None]
    strays = {lawyer: variant for variant in firms if (lawyer := _as_lawyer(variant))}
    names = set(strays)
    for firm in firms:
        for lawyer in sorted(names & firm.lawyers):
            stray = strays[lawyer]
            if stray.parent or stray.total >= firm.total or firm.reading.personal:
                continue
            if 2 * len(stray.lawyers & firm.lawyers) > len(stray.lawyers):
                stray.join(firm)


def employer(firm: Variant[Spelling], employers: Mapping[str, str]) -> str | None:
    """The office of which this "firm" is a misprint, a scrap or a lawyer, as its lawyers show.

    ``employers`` gives the office of each lawyer who has one.
    """
    if firm.total >= 10 or firm.reading.personal or employers.keys().isdisjoint(firm.lawyers):
        return None
    offices = Counter(sorted(employers[each] for each in firm.lawyers if each in employers))
    ((office, shared),) = offices.most_common(1)
    if 2 * shared < len(firm.lawyers):
        return None
    name = "".join(firm.reading.names)
    scrap = len(name) > 5 and fuzz.partial_ratio(name, letters(office)) >= 85
    return office if scrap or employers.get(_as_lawyer(firm)) == office else None


def _as_lawyer(firm: Variant[Spelling]) -> str:
    """The name as a lawyer's evidence, if it is two bare words that never have a suffix."""
    names = firm.reading.names
    if len(names) != 2 or firm.reading.form or firm.reading.personal:
        return ""
    for mention, _ in firm.mentions:
        if "&" in mention.name or any(each[:7] == "suffix:" for each in mention.evidence[-1:]):
            return ""
    return f"lawyer:{names[0]} {names[1]}"
