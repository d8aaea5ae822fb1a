"""The appearances in an appeal's list of attorneys, whose lines are wordier than a trial's."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

import attrs

from pairrank_legal.appeals.roles import AMICUS, Standing, standing_of
from pairrank_legal.counsel.cleaning import clean
from pairrank_legal.counsel.line import appearances_in
from pairrank_legal.counsel.offices import FIRM
from pairrank_legal.counsel.practices import Practice

_AMICI = re.compile(r"\bamic(?:us|i)\b|friends? of the court", re.IGNORECASE)
_AMICI_FOLLOW = re.compile(r"\W*(?:briefs? )?amic\w+ curiae?\W*$|.*\bamic\w+\b.*:$", re.IGNORECASE)
_ARGUMENT = re.compile(r" vs?\. .{0,200}\d")
_NOBODY = re.compile(r"\bno (?:\w+ )?(?:appearance|brief|counsel|attorney)", re.IGNORECASE)
# Where the end of a role touches the next line, as in "for appellant.Roe & Doe".
_RUN_TOGETHER = re.compile(
    r"(?:(?<=lants\.|llees\.|dents\.|oners\.|tiffs\.|dants\.|uriae\.)"
    r"|(?<=lant\.|llee\.|dent\.|oner\.|tiff\.|dant\.))(?=[A-Z])"
)
_FURTHER = r"(?:With (?:him|her|them)|Of [Cc]ounsel|(?:Also|Joining \w+) on|On the briefs?)\b"
_GOES_ON = re.compile(_FURTHER)
# Where one party's counsel end, or more of them follow the party.
_BREAK = re.compile(
    rf"\b(?:ARGUED|ON (?:THE )?BRIEFS?):|(?<=\.) (?={_FURTHER})"
    r"| \((?=[^()]*(?:[Aa]ttorneys?[;,)]|of counsel|on the briefs?))(?!.*\bfor )"
    r"|, (?=with whom(?!.*\bfor ))"
)
_PARTY_FIRST = re.compile(
    r"^((?:For|On behalf of) .{3,160}?),? (?:there (?:was|were)|the cause was|a brief|briefs? )"
)
_PARTY_BEFORE_COLON = re.compile(
    r"^(?:Attorneys?|Counsel|Representing)(?: for)? ([^:]{3,120}):", re.I
)
_FILLER = re.compile(
    r"\b(?:[Ww]ith (?:whom|him|her|them)|(?:(?:was|were|are|is|also) )*[Oo]n (?:the )?"
    r"(?:\w+ )?briefs?(?: (?:was|were|of))?"
    r"|(?:and )?(?:argued|submitted)(?: the (?:cause|case))?(?: (?:by|and))?"
    r"|(?:and )?(?:filed )?(?:the |a |an )?(?:oral arguments?|briefs?(?:ed)?)(?: (?:by|of))?"
    r"|[Aa]rgued|orally|entered (?:an )?appearances?|Of [Cc]ounsel(?: (?:was|were))?"
    r"|(?<=, )(?:by|attorneys?(?=[;,)]))|Messrs|ARGUED|Also)\b[.:]?|\(by\b|[()]"
)
_RESPELT = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"^[EP]or (?=the )", "For "),
        (r", contra\W*$", ", for appellee."),
        (r"^Before [^.]*\. ", ""),
        (r" ?\(in the [^()]*\)| over the names?(?= of)|,? of the same firm", ""),
        # Scanners misread the P of a legal form.
        (r"(?<=, )E\.?C\.(?=,)", "P.C."),
        (r"(?<=, )L\.L\.E\b", "L.L.P"),
        # A lawyer's town is no partner of the firm in brackets after it.
        (r"( [A-Z]\. [A-Z]\w+(?:, [JS]r\.)?), [A-Z][a-z]+(?= \([A-Z]\w+,)", r"\1"),
        (r" ?\(of ([A-Z][a-z]+ [A-Z][a-z]+)\)", r", \1 LLP"),  # a firm that looks like a person
        (r" ?\(of ", " of "),
        (
            r"(Offices? of [^,;]{5,40}?) and "
            r"(?=(?:[A-Z][\w.]+ ){1,3}[A-Z]\w+(?:[,;]| for ))",
            r"\1, ",
        ),
        # A lawyer who is named again, by surname alone.
        (
            r"(?:[Aa]rgument by )?\b(?:Mrs?|Ms|Messrs)\. [A-Z][\w'-]+"
            r"(?: and (?:M\w+\. )?[\w'-]+)?(?=[,.;)])(?<! [A-Z])"
            r"(?!, (?:[A-Z][\w'-]+,? )*(?:&|and) )",
            "",
        ),
        (r"\bThere (?:was|were)\b", ""),
        (r" and (?=[A-Z][a-z]+ [A-Z]\. [A-Z])|(?<=Jr\.|Sr\.|III),? and ", ", "),
        (r"(?<=[\w.]) (?=for (?:the )?(?:[Pp]laintiff|[Dd]efendant|[Aa]ppell|Re[as]|Petit))", ", "),
    )
]
_NO_FIRM = re.compile(
    r"(?:Sol|Gen\. Counsel|(?:Student )?(?:Law )?Clerk|Intern|Director)\b(?! &)(?:$|,| and)"
)
_PROSE = re.compile(r"[a-z]+ [a-z]+\b(?<! der)(?<! la)|.* and (?:an)?others?$")
_COMMAS = re.compile(r" ?,(?:[ ,]|and,)*")


@attrs.define
class Entry:
    """Counsel for one party. ``party`` is the text that says who that is, and may be empty."""

    party: str
    standing: Standing
    practices: list[Practice]
    pro_se: bool = False


def entries_in(attorneys: Iterable[str]) -> list[Entry]:
    """The appearances in order, with those for amici marked as such."""
    entries: list[Entry] = []
    among_amici = False
    for line in _whole_lines(attorneys):
        if _AMICI_FOLLOW.match(line):
            among_amici = True
        elif not _NOBODY.search(line, 0, 40):
            found = _entries_of(line, entries[-1] if entries and _GOES_ON.match(line) else None)
            amici = _AMICI.search(line) and all(e.standing.side != AMICUS for e in found)
            for entry in found:
                if amici or (among_amici and entry.standing == Standing()):
                    entry.standing = Standing(AMICUS)
            entries += found
    return [entry for entry in entries if entry.practices or entry.pro_se]


def _whole_lines(attorneys: Iterable[str]) -> Iterator[str]:
    """One line for each appearance, however they were broken, without old reports' arguments."""
    start = ""
    lines = (line for text in attorneys for line in _RUN_TOGETHER.split(text))
    for line in (clean(line.replace("[", "(").replace("]", ")")) for line in lines):
        if _ARGUMENT.search(line) and not standing_of(line[:200]).side:
            continue
        line = f"{start} {line}".strip()
        start = line if line.endswith((",", " and", " &", " for")) and " for " not in line else ""
        if not start:
            yield line
    if start:
        yield start


def _entries_of(line: str, last: Entry | None) -> list[Entry]:
    entries: list[Entry] = []
    for piece in filter(None, map(str.strip, _BREAK.split(line))):
        for found in appearances_in(_plainly(piece)):
            practices = list(filter(_is_counsel, found.practices))
            if last and not found.party and not found.roles:
                last.practices += practices
                continue
            # The reader of lines cuts a party's text short at a bracket or a stop.
            standing = standing_of(found.party or " ".join(found.roles))
            if standing == Standing():
                standing = standing_of(" ".join(found.roles))
            last = Entry(found.party, standing, practices, found.pro_se)
            entries.append(last)
    return entries


def _is_counsel(practice: Practice) -> bool:
    is_prose = practice.kind == FIRM and _PROSE.match(practice.name)
    return not is_prose and not _NO_FIRM.match(practice.name)


def _plainly(piece: str) -> str:
    """The text without its account of who argued and who wrote."""
    piece = _PARTY_BEFORE_COLON.sub(r"For \1:", _PARTY_FIRST.sub(r"\1: ", piece))
    for pattern, replacement in _RESPELT:
        piece = pattern.sub(replacement, piece)
    plain, count = _FILLER.subn(",", piece)
    return _COMMAS.sub(", ", plain).replace(":, ", ": ").strip(" ,") if count else piece
