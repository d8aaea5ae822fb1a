"""From the rows of a matter sheet to contests."""

from __future__ import annotations

import datetime as dt
import re
import shlex
import warnings
from collections import Counter
from collections.abc import Hashable, Iterator, Mapping, Sequence

import numpy as np

from pairrank import Contest, Context, DataWarning, Mention, Stage, Table
from pairrank_legal.counsel import context_of
from pairrank_legal.counsel.cleaning import letters
from pairrank_legal.counsel.places import place_of
from pairrank_legal.measures import OPEN
from pairrank_legal.records.attributes import FROM_A_SHEET, case_attributes, web_address
from pairrank_legal.records.endings import JUDGMENT, PENDING, SETTLED, UNKNOWN, Result
from pairrank_legal.records.judges import judge_name
from pairrank_legal.records.subjects import case_type, read_subject
from pairrank_legal.sources.matters import results
from pairrank_legal.sources.matters.cells import side_in
from pairrank_legal.sources.matters.columns import (
    DEFENDANT,
    OURS,
    PLAINTIFF,
    THEIRS,
    Counsel,
    Layout,
    header_words,
)
from pairrank_legal.sources.matters.facts import Facts
from pairrank_legal.sources.matters.merging import as_matters
from pairrank_legal.sources.matters.parties import names_parties, without_parties
from pairrank_legal.sources.matters.results import Statement, UnreadableError

_AMOUNT = re.compile(r"[-$\d.,() ]+")
_MOST_OFFERED = 5
_DIGIT = re.compile(r"[1-9]")
_YES_OR_NO = {
    **dict.fromkeys(("yes", "y", "true", "1", "1.0"), True),
    **dict.fromkeys(("no", "n", "false", "0", "0.0"), False),
}
_NO_DATE = frozenset({"pending", "open", "active", "ongoing", "tbd", "yes", "no", "y", "n"})


class Sheet:
    """A table under a layout. It counts in ``stage`` what it cannot use."""

    def __init__(self, table: Table, layout: Layout, stage: Stage, context: Context) -> None:
        self._table, self._layout, self._stage, self._context = table, layout, stage, context
        self._texts: dict[str, list[str]] = {}
        # Titles of sections and totals name no counsel, and their other cells are no values.
        counsel = [name for side in layout.sides.values() for name in (*side.firms, *side.lawyers)]
        named = np.logical_or.reduce([table.texts(column) != "" for column in counsel])
        if not named.all():
            stage.drop("names no counsel", int((~named).sum()), table.place(int(named.argmin())))
        self._table = table.take(named)
        self._parties = self._split_parties()
        self._closed, self._filed = self._dates("closed"), self._dates("filed")
        # Beside another result, a column of numbers called "Verdict" or "Judgment" is an amount.
        worded = [name for name in layout.results if not self._holds_amounts(name)]
        self._results = tuple(worded) or (() if layout.has_money else layout.results)
        self._asked = self._asked_for()
        self._unread: Counter[str] = Counter()
        self._facts = Facts(self._table, layout, self._filed, self._closed, stage, context)

    def contests(self) -> Iterator[tuple[Contest, int]]:
        """Each matter with its row's number. Its id is empty if the sheet gives it none."""
        rows = [row for row in range(len(self._table)) if not self._facts.is_later(row)]
        self._stage.drop("opened after --as-of", len(self._table) - len(rows))
        keyed = ((self._keys(row), (self._contest(row), self._table.row(row))) for row in rows)
        open_matters = 0
        for contest, number in as_matters(keyed, self._stage):
            open_matters += bool(contest.attributes.get(OPEN))
            yield contest, number
        self._facts.note_the_day(open_matters)
        self._say_unread()

    def _keys(self, row: int) -> list[Hashable]:
        """What the rows of one matter share. Only a sheet with money needs them joined."""
        if not self._layout.has_money:
            return []
        # "TBD" and "Pre-suit" are no numbers.
        id_, docket = (self._role(role, row) for role in ("id", "docket"))
        place = (self._role("court", row), self._filed.get(row))
        keys: list[Hashable] = [id_] if _DIGIT.search(id_) else []
        if _DIGIT.search(docket):
            keys.append((docket, *place))
        if not keys and row in self._filed and (title := self._role("title", row)):
            keys.append((title, *place))
        return keys

    def _split_parties(self) -> list[int] | None:
        """Keep only the firms of cells that name parties too, and count each row's plaintiffs."""
        counts = None
        for side, counsel in self._layout.sides.items():
            for column in counsel.firms:
                codes, cells = self._table.coded(column)
                if names_parties(column, cells):
                    firms, parties = zip(*without_parties(cells), strict=True)
                    self._texts[column] = [firms[code] for code in codes]
                    counts = [parties[code] for code in codes] if side == PLAINTIFF else counts
        return counts

    def _contest(self, row: int) -> Contest:
        our_side = results.side_named(self._role("role", row))
        sides = {side: self._side(counsel, row) for side, counsel in self._layout.sides.items()}
        if OURS in sides:
            if our_side is None:
                cause = "our side is neither plaintiff nor defendant: a column 'Our side' must say"
                raise self._table.error(row, cause)
            order = (OURS, THEIRS) if our_side else (THEIRS, OURS)
            sides = {DEFENDANT: sides[order[0]], PLAINTIFF: sides[order[1]]}
        is_open = self._facts.closes_later(row)
        result = Result(PENDING) if is_open else self._result(row, our_side, sides)
        subject = read_subject(self._role("subject", row))
        city, state = place_of(self._role("city", row), self._role("state", row))
        # What a sheet leaves out is unknown, where a court's list would show that there is none.
        counsel = {
            name: value
            for name, value in context_of(sides[DEFENDANT], sides[PLAINTIFF]).items()
            if name != "roles" and (value or name.endswith("_firms"))
        }
        parties = [self._role(side, row) for side in (PLAINTIFF, DEFENDANT)]
        attributes = case_attributes(
            counsel,
            court=self._role("court", row),
            docket=self._role("docket", row),
            judge=judge_name(self._role("judge", row)),
            city=city,
            state=state,
            subject=subject.name if subject else None,
            title=self._role("title", row) or " v. ".join(parties) * all(parties),
            url=web_address(self._role("url", row)),
            line=self._role("line", row),
            severity=_grade(self._role("severity", row)),
            ending=result.ending,
            origin=FROM_A_SHEET,
        )
        attributes |= self._facts.of(row, result)
        if self._parties:
            attributes["plaintiffs"] = float(self._parties[row])
        asked = {name: column[row] for name, column in self._asked.items() if column[row] != ""}
        return Contest(
            self._role("id", row).removesuffix(".0") or self._role("docket", row),
            sides[DEFENDANT],
            sides[PLAINTIFF],
            result.outcome(self._context.settings.draws),
            type=case_type(subject, self._stage if "subject" in self._layout.roles else None),
            date=self._date(row, result),
            origin=None if result.winner is None else "matters",
            attributes=asked | attributes,
            file=self._table.file,
        )

    def _date(self, row: int, result: Result) -> dt.date | None:
        """The close; of a matter that is open, or was reopened, the opening."""
        if result.ending == PENDING and row in self._filed:
            return self._filed[row]
        return self._closed.get(row) or self._filed.get(row)

    def _side(self, counsel: Counsel, row: int) -> tuple[Mention, ...]:
        mentions, unplaced = side_in(
            tuple(self._cell(column, row) for column in counsel.firms),
            tuple(self._cell(column, row) for column in counsel.lawyers),
            (self._cell(counsel.city, row), self._cell(counsel.state, row)),
            counsel.named_as_firms,
        )
        if unplaced:
            self._stage.note("lawyers left out: not clear at which firm", unplaced)
        return mentions

    def _result(
        self, row: int, our_side: float | None, sides: Mapping[str, tuple[Mention, ...]]
    ) -> Result:
        columns, statements = self._results, []
        try:
            for columns in zip(self._results):
                statements.append(self._statement(columns[0], row, sides))
            columns = self._results
            if status := self._cell(self._layout.status, row):
                statements += _if_readable(status)
            # A bare list of payments has no way to say that a matter is open.
            closed = row in self._closed or not (self._results or "closed" in self._layout.roles)
            closed &= row in self._closed or not self._context.predicting
            return results.combine(statements, our_side, closed, has_money=self._layout.has_money)
        except UnreadableError as error:
            if self._context.predicting:
                return Result(PENDING)
            if self._layout.has_money:
                return self._without_a_winner(row, columns)
            cells = " with ".join(f"{name} {self._cell(name, row)[:60]!r}" for name in columns)
            raise self._table.error(row, f"{cells} {error}.") from None

    def _without_a_winner(self, row: int, columns: Sequence[str]) -> Result:
        """Words that cannot be read do not keep a matter's money and time from counting."""
        texts = [self._cell(name, row) for name in columns]
        self._unread.update(texts[:1])
        if any(
            text.lower().startswith("settle") and "pending" not in text.lower() for text in texts
        ):
            return Result(SETTLED)
        is_closed = row in self._closed or "closed" not in self._layout.roles
        return Result(UNKNOWN if is_closed else PENDING)

    def _say_unread(self) -> None:
        if count := self._unread.total():
            self._stage.note("results that were not understood, and name no winner", count)
            commonest = [text for text, _ in self._unread.most_common(_MOST_OFFERED)]
            flags = " ".join(f"--means {shlex.quote(f'{text}=MEANING')}" for text in commonest)
            message = (
                f"{self._table.file}: {count:,} results were not understood. Their matters count "
                f"by money and time, and not by wins. To give them a meaning, pass such as {flags}."
            )
            if "closed" not in self._layout.roles:
                message += (
                    " With no date of closing, all are taken as ended, and a zero as nothing paid."
                    " If any are open, the ratios are off until their word is given as 'pending'."
                )
            warnings.warn(message, DataWarning, stacklevel=2)

    def _statement(
        self, column: str, row: int, sides: Mapping[str, tuple[Mention, ...]]
    ) -> Statement:
        """A cell may also answer its header ("Plaintiff won"), or name the winner or its firm."""
        text = self._cell(column, row)
        asked = results.side_named(header_words(column).partition(" ")[0])
        if asked is not None and text.lower() in _YES_OR_NO:
            return Statement(JUDGMENT, asked if _YES_OR_NO[text.lower()] else 1 - asked)
        try:
            return results.read_statement(text)
        except UnreadableError:
            winners = [
                float(side == DEFENDANT)
                for side, counsel in self._layout.sides.items()
                if side in (PLAINTIFF, DEFENDANT)
                for name in (
                    self._role(side, row),
                    *(self._cell(name, row) for name in counsel.firms[:1]),
                    *(mention.name for mention in sides[side]),
                )
                if letters(name) and letters(name) == letters(text)
            ]
            if len(set(winners)) != 1:
                raise
            return Statement(JUDGMENT, winners[0])

    def _holds_amounts(self, column: str) -> bool:
        texts = set(self._table.texts(column)) - {""}
        return not texts <= _YES_OR_NO.keys() and all(map(_AMOUNT.fullmatch, texts))

    def _asked_for(self) -> dict[str, list[float | str]]:
        """The columns that ``--covariate`` and ``--group`` name."""
        settings, table = self._context.settings, self._table
        asked: dict[str, list[float | str]] = {}
        for name in (part for flag in settings.covariates or () for part in flag.split(",")):
            if column := table.find(name):
                asked[name] = table.numbers(column).tolist()
        for name in settings.groups or ():
            if column := table.find(name):
                asked[name] = list(table.texts(column))
        return asked

    def _dates(self, role: str) -> dict[int, dt.date]:
        column = self._layout.roles.get(role)
        if column is None:
            return {}
        waiting = np.array([text.lower() in _NO_DATE for text in self._table.texts(column)], bool)
        rows = np.flatnonzero(~(waiting | self._table.missing(column)))
        days = self._table.take(rows).dates(column, order="mdy").astype("datetime64[D]")
        return dict(zip(rows.tolist(), days.tolist(), strict=True))

    def _role(self, role: str, row: int) -> str:
        return self._cell(self._layout.roles.get(role), row)

    def _cell(self, column: str | None, row: int) -> str:
        if column is None:
            return ""
        if column not in self._texts:
            cells = np.where(self._table.missing(column), "", self._table.texts(column))
            self._texts[column] = cells.tolist()
        return self._texts[column][row]


def _grade(text: str) -> str:
    """One spelling for each severity."""
    try:
        return f"{float(text):g}"
    except ValueError:
        return text.capitalize()


def _if_readable(status: str) -> list[Statement]:
    """Beside a result, a status only adds to it. Departments have many words of their own here."""
    try:
        statement = results.read_statement(status)
    except UnreadableError:
        return []
    return [] if statement == Statement(JUDGMENT) else [statement]
