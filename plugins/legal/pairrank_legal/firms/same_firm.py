"""When two spellings are one firm. The less their names agree, the more evidence it takes."""

from __future__ import annotations

from collections.abc import Container, Hashable, Iterator
from itertools import pairwise

from pairrank_legal.firms.clusters import Overlap
from pairrank_legal.firms.spelling import Spelling, alike, outline


def firm_keys(spelling: Spelling, brands: Container[str]) -> Iterator[Hashable]:
    """Keys of which two spellings of one firm share at least one, unless they share a lawyer.

    ``brands`` holds the words that are a firm's whole name.
    """
    names = [outline(name) for name in spelling.names]
    yield ("whole", "".join(names))
    if spelling.personal:
        yield ("person", names[0], names[-1])
        return
    if spelling.names[0] in brands:
        yield ("brand", names[0])
    yield from pairwise(names)
    yield from ((names[0], later) for later in names[2:])
    if len(names) > 1:
        # A misprint spoils one of the first two names, and seldom both ends of it.
        for end in (slice(None, 2), slice(-2, None)):
            yield ("first", names[0], names[1][end])
            yield ("second", names[0][end], names[1])


def firm_strength(one: Spelling, other: Spelling, shared: Overlap, common: Container[str]) -> float:
    """Zero for different firms; otherwise higher the more the names agree.

    ``common`` holds the surnames that many unrelated firms could bear.
    """
    if one.personal or other.personal:
        return float(_same_lawyer(one, other, shared))
    ours, theirs = list(dict.fromkeys(one.names)), list(dict.fromkeys(other.names))
    if len(ours) > len(theirs):
        ours, theirs = theirs, ours
    matched = [name for name in ours if name in theirs or any(alike(name, its) for its in theirs)]
    if shared.lawyers and _run_together(one, other):
        return len(theirs) + 1
    if not matched:
        return 0
    same_lead = alike(one.names[0], other.names[0])
    contained = len(matched) == len(ours)
    rare = sum(name in theirs and name not in common for name in matched)

    if len(matched) >= 3:
        same = same_lead or contained or shared.lawyers > 0
    elif len(matched) == 2 and same_lead and alike(ours[1], theirs[1]):
        misprinted = any(outline(a) != outline(b) for a, b in zip(ours[:2], theirs, strict=False))
        same = (
            shared.lawyers > 0
            or (shared.city and (rare > 0 or not misprinted))
            or rare >= (1 if contained else 2)
        )
    elif len(matched) == 2:
        same = shared.share >= 0.25 or ((same_lead or contained) and rare + shared.city >= 2)
    elif same_lead:
        same = _same_brand(one, other, shared, rare > 0)
    elif contained and not one.form:  # a scrap of the name
        same = shared.share >= 0.5
    else:  # a merger that kept one of the old names
        same = shared.lawyers >= 5 and shared.share >= (0.15 if rare else 0.5)
    return (len(matched) + same_lead / 2 + contained / 4) * same


def _same_brand(one: Spelling, other: Spelling, shared: Overlap, rare: bool) -> bool:
    """Names that agree in their first word alone: a short form, or a new set of partners."""
    short, long = sorted((one, other), key=lambda spelling: len(set(spelling.names)))
    if len(set(short.names)) > 1:
        # A line can credit a lawyer to the firm after his own, so one proves little.
        if shared.lawyers == 1:
            return (shared.share >= 0.5 and rare) or (shared.city and shared.reach >= 0.1)
        return shared.share >= 0.25
    if shared.share >= 0.5 or (shared.lawyers >= 2 and shared.share >= 0.2):
        return True
    if not (rare and shared.city and shared.direct):
        return False
    if len(short.names) > 1:  # "Roe & Roe" grows into "Roe, Roe & Poe"
        return len(set(long.names)) == 1 or long.names[:2] == short.names
    return len(set(long.names)) == 1 or not short.form


def _run_together(one: Spelling, other: Spelling) -> bool:
    """Whether the names differ by a misprint once their spaces are gone."""
    return alike("".join(one.names), "".join(other.names))


def _same_lawyer(one: Spelling, other: Spelling, shared: Overlap) -> bool:
    """A lawyer's own practice, as "Ann Lee, P.C.", "Law Office of Ann B. Lee" or "Lee Law"."""
    if not alike(one.names[-1], other.names[-1]):
        return False
    if len(one.names) == 1 or len(other.names) == 1:
        return shared.lawyers > 0
    if not alike(one.names[0], other.names[0]):
        return False
    clash = one.initials and other.initials and one.initials != other.initials
    return shared.lawyers > 0 and (
        shared.city or (not clash and one.initials == other.initials != "")
    )
