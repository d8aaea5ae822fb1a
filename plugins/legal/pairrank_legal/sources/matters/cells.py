"""A matter sheet's cells of counsel, which may hold several firms, their lawyers and places."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

import attrs

from pairrank import Mention
from pairrank_legal.counsel import kind_of, mention_of, without_suffix
from pairrank_legal.counsel.cleaning import letters
from pairrank_legal.counsel.offices import IN_HOUSE, LAWYER, PRO_SE
from pairrank_legal.counsel.people import is_initial, is_person
from pairrank_legal.counsel.places import CITY_STATES, STATE_CODES, Place

_BETWEEN = re.compile(r"[;|\n\r•]|(?<!\b\w)/(?!\w\b)|\s\+\s(?=.*\+)")
_WRAPPED = re.compile(r"(?<=[,&]) *[\r\n]+|[\r\n]+(?=&|(?:P?LL[PC]|P\.?[AC])\b)")
_JOINT = re.compile(r"(, and |, ?| and )")
_NOTE = re.compile(r"\s*[(\[]([^)\]]*)[)\]]|\s+[-–]\s+(.*)")
_ENDS_A_FIRM = re.compile(r"(?i)(?:& .+|\blaw (?:group|firm|offices?)|\bassociates|\bpartners)$")
_AFTER_A_PERSON = re.compile(r"(?i)(?:jr|sr|ii|iii|iv|esq|esquire)\.?")
_NOBODY = re.compile(r"na|none|tbd|tba|unknown|unassigned|null|nan|noappearance|")
_ALONE = re.compile(r"(?:in)?pro(?:se|per)|self(?:represented)?|unrepresented")
_OWN_STAFF = re.compile(r"(?:inhouse|staff|internal)(?:counsel|legal)?")


@attrs.define
class _Entry:
    name: str
    kind: str
    lawyers: list[str] = attrs.field(factory=list)
    place: Place | None = None


@lru_cache(maxsize=1 << 14)
def side_in(
    firms: tuple[str, ...], lawyers: tuple[str, ...], place: Place, named_as_firms: bool
) -> tuple[tuple[Mention, ...], int]:
    """A side's mentions from its cells, and how many lawyers could not be given to a firm.

    Lawyers go to the only firm, or, where the two lists are equally long, each to the one in turn.
    """
    cells = [[e for part in _parts(cell) for e in _entries(part, named_as_firms)] for cell in firms]
    entries = [entry for cell in cells for entry in cell]
    groups = [_people(part) for cell in lawyers for part in _parts(cell)]
    unplaced = 0
    if not entries:
        entries = [_Entry(name, LAWYER) for group in groups for name in group]
    elif len(entries) == 1 or len(entries) == len(groups):
        for position, group in enumerate(groups):
            entries[position % len(entries)].lawyers += group
    else:
        unplaced = sum(map(len, groups))
    only = place if len(entries) == 1 and any(place) else None
    mentions = (
        mention_of(e.name, e.kind, e.lawyers, filter(None, [e.place or only]), typed=True)
        for e in entries
    )
    return tuple(dict.fromkeys(mentions)), unplaced


def _parts(cell: str) -> list[str]:
    pieces = _BETWEEN.split(_WRAPPED.sub(" ", _unlisted(cell)))
    parts = (" ".join(part.split()).strip(" ,'\"") for part in pieces)
    return [part for part in parts if not _NOBODY.fullmatch(letters(part))]


def _unlisted(cell: str) -> str:
    """A list as JSON or Python writes it, with semicolons in place of its marks."""
    if re.fullmatch(r"""\[\s*(?:["'].*["'])?\s*\]""", cell, re.DOTALL):
        return re.sub(r"""["']\s*,\s*["']""", ";", cell[1:-1])
    return cell


def _entries(part: str, named_as_firms: bool) -> Iterator[_Entry]:
    if _ALONE.fullmatch(letters(part)):
        yield _Entry("Pro se", PRO_SE)
    elif _OWN_STAFF.fullmatch(letters(part)):
        yield _Entry("In-house counsel", IN_HOUSE)
    else:
        # A note in brackets ends a name, so what follows it is another.
        for stretch in re.split(r"(?<=[)\]])(?:,| and) ", part):
            notes = [first or second for first, second in _NOTE.findall(stretch)]
            names = _names(_NOTE.sub("", stretch))
            entries = [_entry(pieces, named_as_firms) for pieces in names]
            for note in notes if entries else ():
                entries[-1] = _annotated(entries[-1], note)
            yield from entries


def _names(text: str) -> list[list[str]]:
    """Each name's pieces between commas. A comma or "and" parts names only after a whole one."""
    first, *rest = _JOINT.split(text)
    names = [[first]] if text else []
    for position, (joint, piece) in enumerate(zip(rest[::2], rest[1::2], strict=True)):
        last = names[-1][-1]
        whole = _ENDS_A_FIRM.search(last) or without_suffix(f"A {last}") != f"A {last}"
        after = rest[2 * position + 3 : 2 * position + 4]
        belongs = not without_suffix(f"A {piece}")[1:] or _is_state(piece) or piece in CITY_STATES
        if whole and not belongs and not (after and _is_state(after[0])):
            names.append([piece])
        elif "and" in joint:
            names[-1][-1] += f" and {piece}"
        else:
            names[-1].append(piece)
    return names


def _entry(pieces: list[str], named_as_firms: bool) -> _Entry:
    """Read "Ann B. Lee, Roe & Doe LLP, Troy, NY", of which only one name need be there."""
    place = None
    # "Lee, Ann B, PA" is no city and state.
    if len(pieces) > 2 and _is_state(pieces[-1]) and not re.search(r" \w\.?$", pieces[-2]):
        *pieces, city, state = pieces
        place = (city, state)
    elif len(pieces) > 1 and pieces[-1] in CITY_STATES:
        *pieces, city = pieces
        place = (city, CITY_STATES[city])
    titled = any(map(_AFTER_A_PERSON.fullmatch, pieces[1:]))
    pieces = pieces[:1] + [piece for piece in pieces[1:] if not _AFTER_A_PERSON.fullmatch(piece)]
    lawyers = []
    while without_suffix("A " + ", ".join(pieces[1:]))[2:] and is_person(pieces[0].split()):
        lawyers.append(pieces.pop(0))
    text = ", ".join(pieces)
    name, words = without_suffix(text), text.split()
    surely = titled or any(map(is_initial, words[1:-1])) or not named_as_firms
    alone = name == text and surely and is_person(words) and not _is_firm(text)
    return _Entry(name, LAWYER if alone else kind_of(name), lawyers, place)


def _annotated(entry: _Entry, note: str) -> _Entry:
    """A note may name a lawyer's firm, a firm's lawyers or its city. Others say nothing here."""
    city, _, state = note.partition(", ")
    if _is_state(state) or note in CITY_STATES:
        return attrs.evolve(entry, place=(city, state or CITY_STATES[note]))
    if _is_firm(note) or (entry.kind == LAWYER and note.istitle() and "Counsel" not in note):
        if is_person(entry.name.split()) and not _is_firm(entry.name):
            return _Entry(without_suffix(note), kind_of(note), [entry.name], entry.place)
        return entry
    people = [name for name in _people(note) if is_person(name.split())]
    return attrs.evolve(entry, lawyers=entry.lawyers + people)


def _people(text: str) -> list[str]:
    """The lawyers in "Ann Lee, Bo Wick, Jr. and Cy Elm", or in "Lee, Ann"."""
    pieces: Sequence[str] = re.split(r", (?:and )?| and | & ", _NOTE.sub("", text))
    pieces = [piece for piece in pieces if piece and not _AFTER_A_PERSON.fullmatch(piece)]
    if len(pieces) == 2 and " " not in pieces[0] and "," in text:
        return [f"{pieces[1]} {pieces[0]}"]
    return [piece for piece in pieces if not _ALONE.fullmatch(letters(piece))]


def _is_firm(text: str) -> bool:
    return (
        without_suffix(text) != text or re.search(r"(?i)&|\b(?:law|legal|and)\b", text) is not None
    )


def _is_state(text: str) -> bool:
    """P.A. and S.C. are also what some firms put after their names."""
    return letters(text) in STATE_CODES and text not in ("P.A.", "P.A", "S.C.", "S.C")
