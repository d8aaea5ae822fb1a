"""From an appeal's list of attorneys to the entities on each side."""

from __future__ import annotations

import functools
import re

import attrs

from pairrank import Mention
from pairrank_legal.appeals.body import split_document
from pairrank_legal.appeals.disposition import read_disposition
from pairrank_legal.appeals.lines import Entry, entries_in
from pairrank_legal.appeals.parties import (
    Party,
    loser_of_first_appeal,
    parties_in,
    role_of_half,
    who_appealed,
    words_of,
)
from pairrank_legal.appeals.roles import (
    AMICUS,
    APPELLANT,
    APPELLEE,
    OPPOSITE,
    PETITIONER,
    RESPONDENT,
)
from pairrank_legal.counsel.context import context_of
from pairrank_legal.counsel.roles import DEFENDANT, PLAINTIFF
from pairrank_legal.counsel.sides import side_mentions
from pairrank_legal.records.cases import Case, split_caption
from pairrank_legal.records.courts import STATE, find_appellate_court, is_highest_court

# In these states' highest courts, the parties keep the names that they had in the first appeal.
_KEEP_THEIR_NAMES = frozenset({"AK", "AR", "AZ", "CA", "IA", "ID", "KS", "MS", "NE", "NV", "OK"})
_COMPANY = re.compile(r"\b(?:co|corp\w*|company|inc|llc|ltd|department|et al)\b", re.IGNORECASE)
_AT_TRIAL = {PLAINTIFF, DEFENDANT}
_OF_A_SIDE = ("lawyers", "counsel")


@attrs.frozen
class AppealCounsel:
    """Each side's counsel, what they show of the appeal, and how many others appeared."""

    appellees: tuple[Mention, ...]
    appellants: tuple[Mention, ...]
    attributes: dict[str, float | str]
    amici: int = 0
    unplaced: int = 0


def counsel_on_appeal(case: Case) -> AppealCounsel:
    """Tie each appearance to its side: by its role, the caption, or the opinion's own account.

    The appellant is whoever brought the case to this court. An appearance that nothing ties to a
    side is left out, and counted.
    """
    entries = entries_in(case.attorneys)
    placing = _Placing(case, entries)
    sides = placing.sides()
    appellees, appellants = (
        side_mentions(
            [p for e, side in zip(entries, sides, strict=True) if side == own for p in e.practices],
            any(e.pro_se for e, side in zip(entries, sides, strict=True) if side == own),
        )
        for own in (APPELLEE, APPELLANT)
    )
    attributes = appeal_context(appellees[0] + appellees[1], appellants[0] + appellants[1])
    roles = {e.standing.role for e, side in zip(entries, sides, strict=True) if side == APPELLANT}
    below = {e.standing.role for e, side in zip(entries, sides, strict=True) if side == APPELLEE}
    roles = roles & _AT_TRIAL or {OPPOSITE[role] for role in below & _AT_TRIAL}
    roles = roles or placing.roles_of(APPELLANT)
    if len(roles) == 1:
        attributes["appellant_was"] = roles.pop()
    return AppealCounsel(
        appellees[0], appellants[0], attributes, sides.count(AMICUS), sides.count("")
    )


def appeal_context(
    appellees: tuple[Mention, ...], appellants: tuple[Mention, ...]
) -> dict[str, float | str]:
    """Each side's number of ``lawyers`` and kinds of ``counsel``, as in ``appellant_lawyers``."""
    found = context_of(appellees, appellants)
    return {
        f"{side}_{fact}": found[f"{role}_{fact}"]
        for side, role in ((APPELLEE, DEFENDANT), (APPELLANT, PLAINTIFF))
        for fact in _OF_A_SIDE
    }


class _Placing:
    """Reads the caption and the opinion only as far as the lines leave a side open."""

    def __init__(self, case: Case, entries: list[Entry]) -> None:
        self._case = case
        self._entries = entries
        self._swapped = False

    @functools.cached_property
    def _parties(self) -> list[Party]:
        return parties_in(self._case.caption)

    @functools.cached_property
    def _body(self) -> list[str]:
        return split_document(self._case.document)[1]

    @functools.cached_property
    def _appealed(self) -> tuple[str, int | None]:
        return who_appealed(self._case.caption, self._body)

    def sides(self) -> list[str]:
        """The side of each entry, `AMICUS`, or an empty text."""
        sides = [entry.standing.side or self._side_of(entry) for entry in self._entries]
        self._part_cross_appellants(sides)
        self._fill_the_empty_side(sides)
        return self._in_this_court(sides)

    def roles_of(self, side: str) -> set[str]:
        """Whether the caption calls that side plaintiff or defendant."""
        side = OPPOSITE[side] if self._swapped else side
        roles = {party.standing.role for party in self._parties if party.standing.side == side}
        return roles & _AT_TRIAL

    def _side_of(self, entry: Entry) -> str:
        role = entry.standing.role
        named = self._named(entry)
        if named and named.standing.side:
            return named.standing.side
        role = role or (named.standing.role if named else "")
        if role:
            return self._side_of_role(role)
        if "interven" in entry.party.lower():
            return ""
        appellant, half = self._appealed
        if appellant.startswith("employe") and "employe" in entry.party.lower():
            return APPELLANT if appellant in entry.party.lower() else APPELLEE
        own = self._half(entry)
        if own is None and (at_work := re.search(r"employe[er]", entry.party.lower())):
            own = self._half_at_work(at_work[0])
        if own is None:
            return ""
        if half is not None:
            return APPELLANT if own == half else APPELLEE
        return self._side_of_role(role_of_half(own, self._case.caption, self._body))

    def _named(self, entry: Entry) -> Party | None:
        """The caption's party that shares most words with the entry's, if one stands out."""
        words = words_of(entry.party.partition(",")[0] if entry.pro_se else entry.party)
        role = entry.standing.role
        fitting = [p for p in self._parties if not role or p.standing.role == role] if words else []
        most = max((len(words & party.words) for party in fitting), default=0)
        best = [party for party in fitting if len(words & party.words) == most > 0]
        return best[0] if len({party.standing for party in best}) == 1 else None

    def _half(self, entry: Entry) -> int | None:
        words = words_of(entry.party)
        counts = [len(words & words_of(half)) for half in split_caption(self._case.caption) or ()]
        return counts.index(max(counts)) if len(set(counts)) == 2 else None

    def _half_at_work(self, role: str) -> int | None:
        """In a claim for compensation, the employer is the half that is a company."""
        halves = split_caption(self._case.caption) or ()
        companies = [n for n, half in enumerate(halves) if _COMPANY.search(half)]
        if len(companies) != 1:
            return None
        return companies[0] if role == "employer" else 1 - companies[0]

    def _side_of_role(self, role: str) -> str:
        standings = [p.standing for p in self._parties] + [e.standing for e in self._entries]
        known = [standing for standing in standings if standing.side]
        if sides := {standing.side for standing in known if standing.role == role}:
            return sides.pop() if len(sides) == 1 else ""
        if role == RESPONDENT and any(standing.side == APPELLANT for standing in known):
            return APPELLEE
        others = {standing.side for standing in known if standing.role == OPPOSITE.get(role)}
        if len(others) == 1:
            return OPPOSITE[others.pop()]
        appellant, half = self._appealed
        if role in (PETITIONER, RESPONDENT):
            # In a few states these are the names from the court below.
            turned = appellant == RESPONDENT and self._case.system == STATE
            turned = turned and not is_highest_court(self._case.court)
            return APPELLANT if (role == PETITIONER) != turned else APPELLEE
        if {entry.standing.role for entry in self._entries} - {""} == {PETITIONER, DEFENDANT}:
            return APPELLEE
        # An opinion may say "petitioner" where the list of counsel says "plaintiff".
        if appellant == PETITIONER and not is_highest_court(self._case.court):
            appellant = PLAINTIFF
        if half is None and appellant not in (PLAINTIFF, DEFENDANT):
            half = self._appealing_half()
        if half is not None:
            appellant = role_of_half(half, self._case.caption, self._body)
        if appellant not in (PLAINTIFF, DEFENDANT):
            return ""
        return APPELLANT if role == appellant else APPELLEE

    def _appealing_half(self) -> int | None:
        halves = split_caption(self._case.caption) or ()
        marked = [n for n, half in enumerate(halves) if APPELLANT in half.lower()]
        return marked[0] if len(marked) == 1 else None

    def _part_cross_appellants(self, sides: list[str]) -> None:
        """Against an "appellant-respondent", a "respondent-appellant" is the cross-appellant."""
        if APPELLEE in sides:
            return
        petitioning = any(entry.standing.petitions for entry in self._entries)
        for place, entry in enumerate(self._entries):
            outranked = petitioning and not entry.standing.petitions
            crosses = outranked or entry.standing.role == RESPONDENT
            if crosses and sides[place] == APPELLANT and sides.count(APPELLANT) > 1:
                sides[place] = APPELLEE

    def _fill_the_empty_side(self, sides: list[str]) -> None:
        """If only one side has counsel, those who appear for a party beside it oppose it."""
        present = {APPELLANT, APPELLEE}.intersection(sides)
        if len(present) != 1:
            return
        other = OPPOSITE[present.pop()]
        unplaced = [
            place
            for place, entry in enumerate(self._entries)
            if not sides[place]
            and not entry.standing.role
            and "interven" not in entry.party.lower()
        ]
        named = [place for place in unplaced if self._entries[place].party]
        if len(named) == 1 or len(sides) == 2:
            for place in named or unplaced:
                sides[place] = other

    def _in_this_court(self, sides: list[str]) -> list[str]:
        """Where the names are those of the first appeal, its loser is the appellant here."""
        court = find_appellate_court(self._case.court)
        if court is None or not court.is_highest or court.state not in _KEEP_THEIR_NAMES:
            return sides
        if any(entry.standing.petitions for entry in self._entries):
            return sides
        if not read_disposition(self._case.document).of_first_appeal:
            return sides
        loser = loser_of_first_appeal(self._body)
        self._swapped = loser == APPELLEE
        if not loser:
            return [side if side == AMICUS else "" for side in sides]
        return [OPPOSITE.get(side, side) if self._swapped else side for side in sides]
