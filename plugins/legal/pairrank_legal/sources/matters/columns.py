"""Which column of a matter sheet holds what, to judge by the words of its header."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence

import attrs

PLAINTIFF, DEFENDANT, OURS, THEIRS = "plaintiff", "defendant", "our side", "the other side"

#: Names that mark the header's row, under a title.
MARKS = (
    *(f"{side} {who}" for side in (PLAINTIFF, DEFENDANT, "defense") for who in ("counsel", "firm")),
    *("plaintiffs counsel", "defendants counsel", "opposing counsel", "outside counsel"),
    *("appellant counsel", "appellee counsel", "respondent counsel"),
    *("prevailing party", "outcome", "result", "disposition", "docket", "court", "judge"),
)
_SIDES = {
    PLAINTIFF: "plaintiff plaintiffs pltf pltfs plf pl p claimant claimants petitioner petitioners"
    " appellant appellants plff plantiff",
    DEFENDANT: "defendant defendants defense defence def deft dft d respondent respondents"
    " appellee appellees defendent",
    THEIRS: "opposing opponent opponents adverse adversary oc",
    OURS: "our outside panel retained external assigned",
}
_SIDE_FLAGS = {"a": DEFENDANT, "b": PLAINTIFF}
_FIRM = frozenset({"firm", "firms", "lawfirm"})
_COUNSEL = frozenset({"counsel", "counsels", "cocounsel", "representation"})
_LAWYER = frozenset({"attorney", "attorneys", "atty", "attys", "lawyer", "lawyers", "partner"})
#: Words that may stand beside those. Any other, such as "fees" or "phone", means another thing.
_PLAIN = frozenset({"law", "name", "names", "for", "of", "record", "lead", "co", "local", "the"})
_PLAIN |= {"trial", "primary", "side", "outside", "panel", "s", "party", "assigned"}

# For each role, its headers with the likeliest first.
_HEADERS = {
    "docket": r"docket( index)?( (no|num|number|id))?|(civil action|appeal|cause|index|court file)"
    r"( (no|number))?|(court )?case (no|num|number)",
    "id": r"(matter|file|claim)( (id|no|num|number))|(case )?id",
    "title": r"(case )?(caption|style)|(case|matter) (name|title)|title|matter|case",
    "court": r"court( (name|id))?|(federal )?district( court)?|venue|forum|jurisdiction",
    "judge": r"((assigned|presiding|district|trial) )?judge( name)?|assigned to",
    "closed": r"(date )?(of )?(closed?|closing|closure|resolved|resolution|terminated|termination"
    r"|decided|decision|disposed|disposition|judge?ment|outcome|ended|end|verdict)( (date|on))?"
    r"|(disp|settle|settled|settlement) date|date settled|date|date paid|payment date",
    "filed": r"(date )?(of )?(filed|filing|opened|open|file)( (date|on))?"
    r"|(lit|litigation|suit|matter) (start|filed|opened)( date)?|start date"
    r"|(date )?(assigned|referred)( date)?",
    "amount": r"(total |net |gross )?(indemnity|loss|losses)( (paid|payments?|amount))?"
    r"|(total )?paid (indemnity|loss)|(total )?(\w+ )?payouts?( (amount|amt))?"
    r"|(total )?(amount|amt) (paid|awarded|recovered)|(total )?paid( (amount|amt))?"
    r"|(total |final )?(settlement|settled|resolution)( (or )?(judge?ment|verdict))? "
    r"(amount|amt|paid|value)|(damages|award|judge?ment|verdict|recovery|payment) "
    r"(amount|amt|paid|awarded)|amount",
    "award": r"(judge?ment|verdict|award) (amount|amt|paid)",
    "fees": r"(total )?(paid )?((defen[sc]e|legal|attorneys?|counsel|outside counsel) )?"
    r"(fees( (and )?(costs|expenses))?)( (paid|billed|to date))?"
    r"|(total )?(paid )?(defen[sc]e|legal|litigation) (costs?|spend|expenses?)( paid)?"
    r"|(paid )?alae( paid)?|(total )?billed|(other )?expenses?( paid)?",
    "demand": r"(initial|first|original|opening) demand( amount)?|(plaintiff )?demand( amount)?"
    r"|amount (demanded|claimed)|claimed amount",
    "reserve": r"(initial|first|original|opening)( (indemnity|loss|case))? reserves?( amount)?",
    "severity": r"((initial|injury|claim|case|matter) )?severity( (score|level|code|rating))?"
    r"|((case|matter) )?complexity( (level|tier))?",
    "line": r"line of business|lob|business line|(coverage|policy|product) line|line",
    "currency": r"currency( code)?|ccy",
    "subject": r"nature (of )?suit( code)?|nos( code)?|((case|matter|claim|suit) )?type"
    r"|type of (case|matter|claim|suit)|practice area|area of law|cause of action|(case )?category",
    "city": r"((court|venue) )?city",
    "state": r"((court|venue) )?state",
    "url": r"(docket )?(url|link)",
    "role": r"(our|client|company|insured) (side|role|position)|(party )?role|side|we are|posture",
    PLAINTIFF: r"(plaintiff|appellant)s?( name)?",
    DEFENDANT: r"(defendant|appellee|respondent)s?( name)?",
}
_RESULTS = (
    r"prevailing( (party|side))?|winner|winning (party|side)|who won|won by|prevailed"
    r"|(judge?ment|verdict|decided|ruling) (for|in favou?r of)",
    r"(plaintiff|defendant|defense|appellant|appellee|respondent) (won|wins?|prevailed)",
    r"((final|case|matter) )?(outcome|result)s?( type)?|won lost|win loss",
    r"((final|case|matter) )?(disposition|resolution|verdict|judge?ment|decision|ruling)( type)?"
    r"|how (resolved|closed|ended)|(closing|closure|close) reason|ending",
)
_STATUS = r"((case|matter|current) )?status"
_DATED = re.compile(r"\bdate\b|\bon$|^(closed|terminated|decided|resolved|filed|opened)$|start$")
_MONEY = ("amount", "award", "fees", "demand", "reserve")
_UNIT = re.compile(r" (in )?(usd|eur|gbp|cad|aud|dollars)$")


@attrs.frozen
class Counsel:
    """The columns of one side. ``named_as_firms`` is false where ``firms`` may hold people too."""

    firms: tuple[str, ...]
    lawyers: tuple[str, ...] = ()
    city: str | None = None
    state: str | None = None
    named_as_firms: bool = True


@attrs.frozen
class Layout:
    """A sheet's columns. ``sides`` is keyed by plaintiff and defendant, or by ours and theirs.

    ``status`` is a column such as "Open" or "Closed" that stands beside those of the ``results``.
    """

    sides: Mapping[str, Counsel]
    results: tuple[str, ...]
    status: str | None
    roles: Mapping[str, str]

    @property
    def has_money(self) -> bool:
        """Whether it says what was paid or billed."""
        return "amount" in self.roles or "fees" in self.roles

    @property
    def is_measured(self) -> bool:
        """Whether it has anything to compare besides who won."""
        return self.has_money or {"filed", "closed"} <= self.roles.keys()

    @property
    def columns(self) -> set[str]:
        """All that are read."""
        counsel = [n for c in self.sides.values() for n in (*c.firms, *c.lawyers, c.city, c.state)]
        named = (*counsel, *self.results, self.status, *self.roles.values())
        return {name for name in named if name}

    def describe(self, *, appeals: bool = False) -> str:
        """One line that lets a user check the reading."""
        called = {PLAINTIFF: "appellant", DEFENDANT: "appellee"} if appeals else {}
        parts = [
            f"{called.get(side, side)}: {_list((*c.firms, *c.lawyers)) or 'not known'}"
            for side, c in self.sides.items()
        ]
        if self.results:
            parts.append(f"result: {_list((*self.results, self.status))}")
        parts += [f"{called.get(role, role)}: {column!r}" for role, column in self.roles.items()]
        return f"a matter sheet{' of appeals' * appeals} ({'; '.join(parts)})"


def find_layout(columns: Sequence[str], named: Mapping[str, str]) -> Layout | None:
    """The layout, if there is counsel for any side. ``named`` has the user's columns by role."""
    headers = {column: header_words(column) for column in columns if column not in named.values()}
    roles = {role: column for role, column in named.items() if column and role in _HEADERS}
    for role, pattern in _HEADERS.items():
        fitting = headers.items()
        if role in ("closed", "filed"):
            fitting = {c: words for c, words in fitting if _DATED.search(words)}.items()
        if role in _MONEY:
            fitting = {c: _UNIT.sub("", words) for c, words in fitting}.items()
        if role not in named and (found := _best(pattern, fitting)):
            roles[role] = found
    # A column of judgments completes one of settlements, and no other.
    if "settle" not in roles.get("amount", "").lower() or roles.get("award") == roles["amount"]:
        roles.pop("award", None)
    if "line" in roles and "subject" not in roles and "subject" not in named:
        roles["subject"] = roles.pop("line")
    sides = _sides(headers, roles)
    if chosen := {side: named[flag] for flag, side in _SIDE_FLAGS.items() if named.get(flag)}:
        sides = {side: counsel for side, counsel in sides.items() if side in _SIDE_FLAGS.values()}
        sides |= {side: Counsel((column,)) for side, column in chosen.items()}
    if not sides:
        return None
    if OURS not in sides:
        sides = {side: sides.get(side, Counsel(())) for side in (DEFENDANT, PLAINTIFF)}
    results = [c for form in _RESULTS for c, words in headers.items() if re.fullmatch(form, words)]
    status = _best(_STATUS, headers.items())
    if "result" in named:
        results, status = [named["result"]] if named["result"] else [], None
    if status and not results:
        results, status = [status], None
    return Layout(sides, tuple(results), status, roles)


def header_words(header: str) -> str:
    """A header's words, however it is styled: ``DefenseCounsel#2`` is "defense counsel no 2"."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z\d])", " ", header.replace("#", " no ")).lower()
    return " ".join(re.findall(r"[a-z]+|\d+", re.sub(r"['’]s\b|\(s\)", "", spaced)))


def _best(pattern: str, headers: Iterable[tuple[str, str]]) -> str | None:
    """The column that fits the earliest of a pattern's alternatives."""
    depth, start, forms = 0, 0, []
    for place, mark in enumerate(f"{pattern}|"):
        depth += (mark == "(") - (mark == ")")
        if mark == "|" and not depth:
            forms.append(pattern[start:place])
            start = place + 1
    pairs = list(headers)
    return next((c for form in forms for c, words in pairs if re.fullmatch(form, words)), None)


def _sides(headers: Mapping[str, str], roles: Mapping[str, str]) -> dict[str, Counsel]:
    found: dict[tuple[str | None, str], list[str]] = {}
    for column, header in headers.items():
        words = {word for word in header.split() if not word.isdigit() and word != "no"}
        side = next((side for side, marks in _SIDES.items() if words & set(marks.split())), None)
        words -= _PLAIN | set(_SIDES.get(side or "", "").split())
        if what := _holds(words):
            found.setdefault((side, what), []).append(column)

    def counsel(side: str | None) -> Counsel | None:
        firms, *people = (found.get((side, what), []) for what in ("firm", "counsel", "lawyer"))
        city, state = (found.get((side, what), [None])[0] for what in ("city", "state"))
        if firms:
            return Counsel(tuple(firms), (*people[0], *people[1]), city, state)
        if people[0] or people[1]:
            lawyers = people[1] if people[0] else []
            return Counsel(
                tuple(people[0] or people[1]), tuple(lawyers), city, state, bool(lawyers)
            )
        return None

    plaintiff, defendant, theirs = counsel(PLAINTIFF), counsel(DEFENDANT), counsel(THEIRS)
    ours = counsel(OURS) or counsel(None)
    # A lead lawyer of no stated side is at the firm that the sheet's owner hired.
    unsided = found.get((None, "lawyer"), [])
    if ours and not ours.lawyers and unsided and unsided[0] not in ours.firms:
        ours = attrs.evolve(ours, lawyers=tuple(unsided))
    # A sheet of what its owner paid, with no word of sides, is a defendant's.
    is_paying = not roles.keys().isdisjoint(("amount", "fees", "reserve"))
    is_paying &= "role" not in roles and "recover" not in roles.get("amount", "").lower()
    if ours and is_paying and not (plaintiff or defendant):
        plaintiff, defendant, ours, theirs = theirs, ours, None, None
    if ours and "role" in roles and len(ours.firms) == 1 and not (plaintiff or defendant):
        theirs = theirs or Counsel(())
    # Beside one named side, "opposing counsel" or "panel counsel" is the other.
    if not (plaintiff and defendant) and bool(ours) != bool(theirs):
        plaintiff, defendant = plaintiff or theirs, defendant or (plaintiff and (ours or theirs))
    if ours and theirs and not (plaintiff and defendant):
        return {OURS: ours, THEIRS: theirs}
    sides = {DEFENDANT: defendant, PLAINTIFF: plaintiff}
    return {side: columns for side, columns in sides.items() if columns}


def _holds(words: set[str]) -> str | None:
    rest = words - _FIRM - _COUNSEL - _LAWYER
    if rest:
        return rest.pop() if rest in ({"city"}, {"state"}) and rest != words else None
    marks = (("firm", _FIRM), ("counsel", _COUNSEL), ("lawyer", _LAWYER))
    return next((what for what, known in marks if words & known), None)


def _list(columns: Iterable[str | None]) -> str:
    return ", ".join(repr(column) for column in columns if column)
