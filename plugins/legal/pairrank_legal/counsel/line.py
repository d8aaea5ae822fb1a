"""One entry of a case's list of attorneys: who appeared, and for whom."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

import attrs

from pairrank_legal.counsel.cleaning import clean
from pairrank_legal.counsel.memo import memo
from pairrank_legal.counsel.offices import FIRM
from pairrank_legal.counsel.practices import Practice, practices_in
from pairrank_legal.counsel.roles import UNKNOWN, roles_in, side_of

_PRO_SE = re.compile(r"[Pp](?<!\w.)(?i:ro[ .-]{0,2}(?:se|per)|ropria persona)\b")
_FOR = re.compile(
    r"[ ,.;:()/&'-]((?:[Ff](?:or|OR|o\w?|[ae]r)|[lt]or|[Oo]n behalf of|[Rr]epresenting):?)(?= )"
)
_COUNSEL_BEFORE = re.compile(
    r"(?:(?:co-?)?counsel|attorneys?|attys?\.?|appear\w+|argued|cause|briefs?) $", re.IGNORECASE
)
_PLACE_BEFORE = re.compile(r"(?:[,.;:)]|\b[A-Z]{2}|\bLLP) ?$")
_TERRITORY = re.compile(r"(?:the )?(?:\w+ )?(?:District|Dist\.|State|County|City) of", re.I)
# Where a party's name ends, if more of the line follows.
_PARTY_END = re.compile(
    r"[;:]| [Bb][Yy]\b|\.(?<=[a-z]{4}\.)(?<!Corp\.)(?<!Bros\.)(?<!Dept\.) |\(|, \d| Of Counsel"
)
_ROLE_THEN_COUNSEL = re.compile(r"[,;:]|\.(?<=[a-z]{4}\.) ")


class Appearance(NamedTuple):
    """Counsel for one party. ``party`` is the text that says who that is."""

    party: str
    roles: tuple[str, ...]
    practices: list[Practice]
    pro_se: bool = False


@attrs.frozen
class Counsel:
    """What one line says.

    ``side`` is ``plaintiff``, ``defendant``, ``other`` (a petitioner, an amicus, ...) or
    ``unknown`` (no role is given). ``firms`` are private firms, without suffixes such as LLP.
    ``offices`` are governments' offices, companies' own lawyers and non-profits.
    """

    side: str
    firms: tuple[str, ...] = ()
    offices: tuple[str, ...] = ()
    pro_se: bool = False


def parse_counsel(line: str) -> Counsel:
    """Read one line of counsel.

    Parameters
    ----------
    line
        Any text. The time taken is linear in its length.

    Returns
    -------
    Its ``side``, ``firms`` and ``offices``, and whether a party is ``pro_se``. Where a line runs
    several parties together, the side is that of the first to have a role.

    Examples
    --------
    >>> counsel = pairrank_legal.parse_counsel("Ann Lee, Roe & Doe LLP, Troy, NY, for Plaintiff.")
    >>> counsel.side, counsel.firms
    ('plaintiff', ('Roe & Doe',))
    """
    appearances = list(appearances_in(line))
    sides = (side_of(appearance.roles) for appearance in appearances)
    named = [practice for each in appearances for practice in each.practices if practice.named]
    return Counsel(
        side=next((side for side in sides if side != UNKNOWN), UNKNOWN),
        firms=tuple(dict.fromkeys(each.name for each in named if each.kind == FIRM)),
        offices=tuple(dict.fromkeys(each.name for each in named if each.kind != FIRM)),
        pro_se=any(appearance.pro_se for appearance in appearances),
    )


def appearances_in(line: str) -> list[Appearance]:
    """The appearances in a line. Most lines hold one."""
    text = clean(line)
    if usual := _usual_appearance(text):
        return [usual]
    found: list[Appearance] = []
    start = 0
    for end in [*_pro_se_ends(text), len(text)]:
        if text[start:end].strip(" .,;"):
            found += _appearances(text[start:end].strip(" ,;"))
        start = end
    return found


def _usual_appearance(text: str) -> Appearance | None:
    """Read "Ann Lee, Roe & Doe, Troy, NY, for Plaintiff.", as most lines run, without more ado."""
    counsel, _, party = text.rpartition(", for ")
    if not counsel or _FOR.search(f" {counsel}, ") or _is_pro_se(counsel):
        return None
    party_and_roles = _plain_party(party) if len(party) < 200 else None
    practices = party_and_roles and practices_in(counsel.lstrip(" ,;"))
    return Appearance(*party_and_roles, practices) if party_and_roles and practices else None


@memo
def _plain_party(text: str) -> tuple[str, tuple[str, ...]] | None:
    """The party and its roles, if the text holds nothing else."""
    if _PARTY_END.search(text) or _FOR.search(f" {text}") or _is_pro_se(text):
        return None
    return text.strip(" .,"), roles_in(text)


def _is_pro_se(text: str) -> bool:
    return "pro" in text.lower() and _PRO_SE.search(text) is not None


def _pro_se_ends(text: str) -> Iterator[int]:
    """Where "..., pro se." is followed by someone else's counsel."""
    for found in _PRO_SE.finditer(text) if _is_pro_se(text) else ():
        after = text[found.end() : found.end() + 40]
        if after.startswith((". ", "; ")) and not roles_in(" ".join(after.split()[1:3])):
            yield found.end() + 1


def _appearances(text: str) -> Iterator[Appearance]:
    clauses = _clauses(text)
    if not clauses:
        yield _without_clause(text)
    elif clauses[0][0] < 40 and not practices_in(text[: clauses[0][0]]):
        yield from _parties_first(text, clauses)
    else:
        yield from _parties_last(text, clauses)


def _clauses(text: str) -> list[tuple[int, int]]:
    """The span of each "for" or "Attorneys for" that introduces a party."""
    sure, likely = [], []
    for found in _FOR.finditer(f" {text}"):
        word, start, end = found[1], found.start(), found.end()
        before, after = text[max(0, start - 20) : start], text[end : end + 60]
        counsel = None if before.endswith(", ") else _COUNSEL_BEFORE.search(before)
        span = (start - (len(counsel[0]) if counsel else 0), end)
        if roles_in(" ".join(after.partition(",")[0].split()[:3])):
            sure.append(span)
        elif not word.lower().startswith(("for", "on ", "rep")):
            continue
        elif not before or (word.islower() and _PLACE_BEFORE.search(before)):
            if not before.endswith(("Ctr. ", "Atty. ", "Inst. ")):
                sure.append(span)
        elif (counsel and not _TERRITORY.match(after)) or "behalf" in word:
            likely.append(span)
    return sure or likely[-1:]


def _without_clause(text: str) -> Appearance:
    if _is_pro_se(text):
        return Appearance(text, roles_in(text), [], pro_se=True)
    return Appearance("", roles_in(text[-40:]) or roles_in(text[:40]), practices_in(text))


def _parties_first(text: str, clauses: list[tuple[int, int]]) -> Iterator[Appearance]:
    """Read "For Plaintiff: Roe & Doe, ..."."""
    stops = [start for start, _ in clauses[1:]] + [len(text)]
    for (_, start), stop in zip(clauses, stops, strict=True):
        rest = text[start:stop]
        colon = re.search(r"(?<!By)(?<!BY)(?<!ounsel):", rest[:300])
        end = colon or _ROLE_THEN_COUNSEL.search(rest)
        party, counsel = (rest[: end.start()], rest[end.end() :]) if end else (rest, "")
        yield _appearance(party, counsel)


def _parties_last(text: str, clauses: list[tuple[int, int]]) -> Iterator[Appearance]:
    """Read "Roe & Doe, ..., for Plaintiff; Ann Lee, of counsel."."""
    counsel = text[: clauses[0][0]]
    stops = [start for start, _ in clauses[1:]] + [len(text)]
    for (_, start), stop in zip(clauses, stops, strict=True):
        rest = text[start:stop]
        end = _PARTY_END.search(rest)
        if stop < len(text):
            end = end or _ROLE_THEN_COUNSEL.search(rest)
        party, rest = (rest[: end.start()], rest[end.start() :]) if end else (rest, "")
        appearance = _appearance(party, counsel)
        if stop == len(text) and rest:
            appearance = _with_tail(appearance, rest)
        yield appearance
        counsel = rest


def _appearance(party: str, counsel: str) -> Appearance:
    practices = practices_in(counsel)
    pro_se = _is_pro_se(counsel) or _is_pro_se(party)
    if pro_se:
        practices = [practice for practice in practices if practice.named]
    return Appearance(party.strip(" .,"), roles_in(party), practices, pro_se)


def _with_tail(appearance: Appearance, tail: str) -> Appearance:
    """What follows the party is more parties, unless it has a place or says "of counsel"."""
    of_counsel = "of counsel" in tail.lower()
    more = [
        practice
        for practice in practices_in(tail)
        if practice.named and (practice.place[1] or (of_counsel and " & " in practice.name))
    ]
    roles = appearance.roles or roles_in(tail)
    return appearance._replace(roles=roles, practices=appearance.practices + more)
