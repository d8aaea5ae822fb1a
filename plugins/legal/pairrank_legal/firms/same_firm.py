"""When two spellings are one firm. The less their names agree, the more evidence it takes."""

from __future__ import annotations

from collections.abc import Container
from itertools import pairwise

from rapidfuzz import fuzz
from rapidfuzz.distance import OSA

from pairrank_legal.counsel.people import is_first_name, is_known_firm
from pairrank_legal.firms.clusters import Overlap
from pairrank_legal.firms.spelling import GENERIC_WORDS, Spelling, alike, has_alike, outline


def firm_keys(spelling: Spelling, brands: Container[str]) -> list[str]:
    """Keys of which two spellings of one firm share at least one, unless they share a lawyer.

    ``brands`` holds the words that are a firm's whole name.
    """
    names = outline(" ".join(spelling.names)).split(" ")
    first = names[0]
    keys = ["".join(names)]
    if spelling.personal:
        return [*keys, f"{first}/{names[-1]}"]
    if spelling.names[0] in brands:
        keys.append(f"{first}!")
    if len(names) > 1:
        second = names[1]
        # A misprint spoils one of the first two names, and seldom both ends of it.
        keys += f"{first}<{second[:2]}", f"{first}>{second[-2:]}"
        keys += f"{first[:2]}[{second}", f"{first[-2:]}]{second}", f"{first} {second}"
        for before, later in pairwise(names[1:]):
            keys += f"{before} {later}", f"{first} {later}"
    return keys


def firm_strength(one: Spelling, other: Spelling, shared: Overlap, common: Container[str]) -> float:
    """Zero for different firms; otherwise higher the more the names agree.

    ``common`` holds the surnames that many unrelated firms could bear.
    """
    if shared.typed and not shared.lawyers and not _could_be_retyped(one, other, shared):
        return 0
    if one.personal or other.personal:
        if not shared.lawyers:
            return float(shared.city and _same_but_for_scanning(one, other, common))
        return float(_same_lawyer(one, other, shared, common))
    ours, theirs = list(dict.fromkeys(one.names)), list(dict.fromkeys(other.names))
    if len(ours) > len(theirs):
        ours, theirs = theirs, ours
    if (shared.lawyers or shared.city) and _misprint(one, other, shared, common):
        return len(theirs) + 1
    if not shared.lawyers and not shared.city and len(ours) == 1:
        return 0
    matched = [name for name in ours if name in theirs or has_alike(name, theirs)]
    if not matched:
        return 0
    if GENERIC_WORDS.issuperset(matched):
        return shared.share >= 0.5 and shared.city and len(matched) == len(ours)
    # Two lawyers in different states can well have one name, when it is their firms' name too.
    if (
        shared.far
        and shared.lawyers < 2
        and all(name in common for name in matched[:2])
        and len(matched) < 3
    ):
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
            or rare >= (1 if contained and not (misprinted and len(theirs) > 2) else 2)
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


def _could_be_retyped(one: Spelling, other: Spelling, shared: Overlap) -> bool:
    """Whether one typed name may be the other, shortened or with a slip of the finger.

    Names that each have a word of their own may share only given names or a legal form, in any
    language. So they must be lists of partners, of whom three stayed and one changed.
    """
    if one.personal or other.personal:
        return False
    ours, theirs = sorted((set(one.names), set(other.names)), key=len)
    if ours <= theirs:
        return True
    is_known = is_known_firm(list(other.names))
    found = {name for name in ours if any(_is_typo(name, its) for its in theirs)}
    if found != ours:
        are_partners = one.lists_partners or other.lists_partners or is_known
        return are_partners and len(found) >= max(3, len(ours) - 1)
    exact = (ours & theirs) - GENERIC_WORDS
    telling = [name for name in exact if len(name) > 2 and not is_first_name(name)]
    return bool(telling) or shared.dwarfed or is_known


def _is_typo(word: str, other: str) -> bool:
    longer = max(len(word), len(other))
    return OSA.distance(word, other) <= (longer > 4) + (longer > 7)


def _same_brand(one: Spelling, other: Spelling, shared: Overlap, rare: bool) -> bool:
    """Names that agree in their first word alone: a short form, or a new set of partners."""
    short, long = sorted((one, other), key=lambda spelling: len(set(spelling.names)))
    if shared.far and shared.lawyers == 1 and len(short.names) > 1:
        return False
    if len(set(short.names)) > 1:
        # A line can credit a lawyer to the firm after his own, so one proves little.
        if shared.lawyers == 1:
            return (shared.share >= 0.5 and rare) or (shared.city and shared.reach >= 0.1)
        return shared.share >= (0.15 if rare and shared.city and shared.lawyers > 2 else 0.25)
    if shared.lawyers == 1 and short.form and not rare and (shared.dwarfed or not shared.city):
        return shared.city and shared.reach >= 0.1
    if shared.share >= 0.5 or (shared.lawyers >= 2 and shared.share >= 0.2):
        return True
    if not (rare and shared.city and shared.direct):
        return False
    if len(short.names) > 1:  # "Roe & Roe" grows into "Roe, Roe & Poe"
        return len(set(long.names)) == 1 or long.names[:2] == short.names
    return len(set(long.names)) == 1 or not short.form or shared.lawyers > 0


def _misprint(one: Spelling, other: Spelling, shared: Overlap, common: Container[str]) -> bool:
    """Whether the names differ by a scanner's slips once their spaces are gone."""
    ours, theirs = "".join(one.names), "".join(other.names)
    several = min(len(one.names), len(other.names)) > 1
    if not shared.lawyers:
        slight = len(ours) > 8 and OSA.distance(outline(ours), outline(theirs)) < 2
        return slight and shared.dwarfed and len(other.names) > 1
    if alike(ours, theirs):
        return not (shared.far and shared.lawyers == 1 and one.names[0] in common)
    if shared.share < 0.3 or not shared.city:
        return False
    if (len(ours) > 9 and theirs.startswith(ours)) or (len(theirs) > 9 and ours.startswith(theirs)):
        return True
    return several and fuzz.ratio(ours, theirs) >= (72 if shared.dwarfed else 80)


def _same_but_for_scanning(one: Spelling, other: Spelling, common: Container[str]) -> bool:
    """One lawyer's name twice. A scanner that misreads it in the firm does so in the lawyer too."""
    if len(one.names) < 2 or one.initials != other.initials or one.names[-1] in common:
        return False
    return outline(" ".join(one.names)) == outline(" ".join(other.names))


def _same_lawyer(one: Spelling, other: Spelling, shared: Overlap, common: Container[str]) -> bool:
    """A lawyer's own practice, as "Ann Lee, P.C.", "Law Office of Ann B. Lee" or "Lee Law"."""
    clash = one.initials and other.initials and one.initials != other.initials
    if clash and shared.typed and one.initials[0] != other.initials[0]:
        return False
    if shared.city and len(one.names) > 1 and one.names[:2] == other.names[:2]:
        return True  # two partners who read as one lawyer, or a second surname
    if not alike(one.names[-1], other.names[-1]):
        return False
    rare = one.names[-1] not in common and other.names[-1] not in common
    if len(one.names) == 1 or len(other.names) == 1:
        return rare or not shared.far
    if not alike(one.names[0], other.names[0]):
        return False
    return shared.city or (
        not clash and (rare or not shared.far or one.initials == other.initials != "")
    )
