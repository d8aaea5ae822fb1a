"""The name under which a firm is shown: its cleanest spelling, and its latest name."""

from __future__ import annotations

import datetime as dt
import re
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Collection, Container, Mapping, Sequence
from operator import itemgetter

from pairrank_legal.counsel.cleaning import in_title_case, unscanned, without_accents
from pairrank_legal.firms.misreadings import WORD, mended
from pairrank_legal.firms.spelling import alike, spelling_of

_COUNTRY = re.compile(r"(?<=\w) U\.?S\.?$")
_SMALL_WORD = re.compile(r" (?<=\w )(?:Of|And|The|At|For|Et)(?= )")
CUT_SHORT = re.compile(r" (?:and|et|und|&|of)$", re.IGNORECASE)
_PLACE = re.compile(r" \([^()]*\)$")
_LEGAL_FORMS = ("SARL", "SAS", "SELARL", "SELAS", "AARPI")
_ROMAN = re.compile(r"\bIi+\b|\bIv\b|\bIp\b")


def shown_name(
    usual: Mapping[str, int],
    every: Mapping[str, int],
    lawyers: Collection[str],
    bearers: Mapping[str, int],
    typed: Container[str] = (),
) -> str:
    """The commonest of the ``usual`` spellings. Those that were ``typed`` come first.

    A scanned one is `mended` from ``every`` spelling and from the lawyers.
    """
    best, *others = usual
    if others:
        whole = [name for name in usual if not CUT_SHORT.search(name)] or usual
        best = min(whole, key=lambda n: (_in_capitals(n), n not in typed, -usual[n], n))
    is_typed = best in typed
    if is_typed:
        best = with_typed_accents(best, usual, typed)
    if _in_capitals(best) and any(len(word) > 4 for word in best.split()):
        best = " ".join(w if _is_acronym(w) else in_title_case(w) for w in best.split())
        best = _ROMAN.sub(lambda found: found[0].upper(), best)
    if not is_typed:
        best = unscanned(best)
        if not best.isascii() and any(map(str.isascii, usual)):
            best = without_accents(best)
        best = mended(best, every, lawyers, bearers)
    if _SMALL_WORD.search(best):
        best = _SMALL_WORD.sub(lambda found: found[0].lower(), best)
    return _COUNTRY.sub("", best) if best.endswith(("S", "S.")) else best


def with_typed_accents(name: str, counts: Mapping[str, int], typed: Container[str]) -> str:
    """The name with its accents, if any typist gave them. Typists drop accents, and add none."""
    forms = [each for each in counts if each in typed and without_accents(each) == name]
    return min(forms, key=lambda each: (each.isascii(), -counts[each], each), default=name)


def _in_capitals(name: str) -> bool:
    return name.replace("Mc", "").isupper()


def _is_acronym(word: str) -> bool:
    return "." in word or word in _LEGAL_FORMS or not set(without_accents(word)) & set("AEIOUY")


def current_names(
    aliases: Mapping[str, str], dates: Mapping[str, Sequence[dt.date]]
) -> dict[str, str]:
    """A new name for each firm that took one up late in its record, and still uses it."""
    spellings: defaultdict[str, list[str]] = defaultdict(list)
    for name in dates:
        spellings[aliases.get(name, name)].append(name)
    renamed: dict[str, str] = {}
    taken = set(aliases.values())
    for entity in sorted(e for e, names in spellings.items() if len(names) > 1):
        names = spellings[entity]
        if sum(len(dates[name]) for name in names) < 6 or any(map(_PLACE.search, names)):
            continue
        latest = _latest(entity, {name: dates[name] for name in names})
        if latest and latest not in taken:
            renamed[entity] = latest
            taken.add(latest)
    return renamed


def _latest(entity: str, dates: Mapping[str, Sequence[dt.date]]) -> str | None:
    partners: list[str] = []

    def line_up(name: str) -> tuple[str, ...]:
        """The partners' names, apart from misprints."""
        names = spelling_of(name).names
        partners.extend(word for word in names if not any(alike(word, its) for its in partners))
        return tuple(next(its for its in partners if alike(word, its)) for word in names)

    present = line_up(entity)
    versions: defaultdict[tuple[str, ...], Counter[str]] = defaultdict(Counter)
    for name in sorted(dates, key=lambda name: (-len(dates[name]), name)):
        if not spelling_of(name).personal:
            versions[line_up(name)][name] = len(dates[name])
    old = sorted(day for name in versions[present] for day in dates[name])
    found: list[tuple[dt.date, Counter[str]]] = []
    for names, counts in versions.items():
        days = sorted(day for name in counts for day in dates[name])
        if "".join(names) == "".join(present) or not old:
            continue
        # A few mentions with another first partner are scraps, or a lawyer run into the name.
        if len(days) < (2 if names[0] == present[0] else 5):
            continue
        since = len(old) - bisect_left(old, days[0])
        # The chance that all its mentions would come so late, were both names always in use.
        chance = 1.0
        for seen in range(len(days)):
            chance *= (since + len(days) - seen) / (len(old) + len(days) - seen)
        shortened = set(names) <= set(present)
        lives = days[-1] >= old[-1 - len(old) // 10]
        if chance < 0.05 and lives and len(days) * (2 if shortened else 4) >= since:
            found.append((days[0], counts))
    if not found:
        return None
    most = max(counts.total() for _, counts in found)
    _, best = max((each for each in found if 2 * each[1].total() >= most), key=itemgetter(0))
    # A scanner seldom adds the same accent twice.
    accented = [name for name, count in best.items() if count > 1 and not name.isascii()]
    name = shown_name(best, best, (), {}, accented)
    for word in WORD.findall(name):
        name = name.replace(word, next((w for w in WORD.findall(entity) if alike(w, word)), word))
    return name
