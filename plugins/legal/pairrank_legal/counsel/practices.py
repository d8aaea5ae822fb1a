"""Giving each firm and office in a line its lawyers and its place."""

from __future__ import annotations

import re
from functools import lru_cache

import attrs

from pairrank_legal.counsel import people
from pairrank_legal.counsel.cleaning import letters
from pairrank_legal.counsel.firm_names import MAX_PARTS, with_firms
from pairrank_legal.counsel.offices import FIRM, LAWYER, is_generic
from pairrank_legal.counsel.phrases import phrases_of
from pairrank_legal.counsel.places import CITY_STATES, STATE_NAMES, Place, place_of
from pairrank_legal.counsel.tags import Phrase
from pairrank_legal.counsel.terms import terms_of

_ONLY_STATES = frozenset(STATE_NAMES) - {"PA", "SC"}
_UNIT = re.compile(r"Office|Attorney|Counsel|Department|Division|General|Section|[A-Z]{3}")


@attrs.define(on_setattr=attrs.setters.NO_OP, eq=False)
class Practice:
    """A firm or an office, with the lawyers and the place that the line gives for it.

    It is not ``named`` where the line gives only a lawyer's post, or only the lawyer.
    """

    name: str
    kind: str
    named: bool
    lawyers: list[Phrase]
    place: Place = ("", "")
    suffix: str = ""


def practices_in(text: str) -> list[Practice]:
    """The practices in a cleaned stretch of text, in order."""
    found: list[Practice] = []
    placed = 0
    lawyers: list[Phrase] = []
    firm_first = False  # the older style: "Roe & Doe, Boston, by Ann Lee"
    previous = ""
    for phrase in with_firms(_with_places(phrases_of(text))):
        tag, name, detail = phrase
        if tag in {"person", "names"}:
            (found[-1].lawyers if firm_first else lawyers).append(phrase)
        elif tag in {"city", "state"}:
            if lawyers and placed == len(found):
                found.append(Practice(lawyers[0].text, LAWYER, False, lawyers))
            place = place_of(name if tag == "city" else "", detail)
            for practice in found[placed:]:
                practice.place = place
            placed, lawyers = len(found), []
        elif tag == "suffix":
            if previous == "firm":
                found[-1].suffix = name
        elif previous == "office" and tag in {"office", "inc"}:
            _add_unit(found[-1], name, detail)
        elif tag in {"firm", "office", "post"}:
            firm_first = not lawyers and (firm_first or not found)
            found.append(Practice(name, detail or FIRM, tag != "post", lawyers))
            lawyers = []
        previous = tag
    if lawyers and not found:
        found.append(Practice(lawyers[0].text, LAWYER, False, lawyers))
    return found


def _add_unit(office: Practice, unit: str, kind: str) -> None:
    """Read "Office of General Counsel, Department of Labor" as one office."""
    if kind and is_generic(terms_of(office.name)):
        office.kind = kind
    if office.name.count(",") < MAX_PARTS:
        office.name += f", {unit}"


def _with_places(phrases: list[Phrase]) -> list[Phrase]:
    """Join each city to its state, and tell states from the words that look like them."""
    result: list[Phrase] = []
    for index, phrase in enumerate(phrases):
        if phrase.tag == "state" and result:
            if phrase.text in _ONLY_STATES and (city := _city(result[-1], phrase.detail)):
                result[-1] = city
            else:
                _add_state(result, phrase, phrases[index + 1 : index + 3])
        else:
            result.append(phrase)
    return result


def _add_state(result: list[Phrase], state: Phrase, following: list[Phrase]) -> None:
    """Add what looks like a state, as whatever its neighbours show it to be."""
    before, after = result[-1], following[0].tag if following else None
    if after == "state" and len(letters(state.text)) > 4:  # New York, NY
        result.append(Phrase("city", state.text, state.detail))
    elif state.text == "PL":  # a suffix, or Florida misread
        city = _city(before, "FL") if _follows_a_firm(result) else None
        result[-1:] = [city] if city else [before, Phrase("suffix", "PL")]
    elif _is_suffix(result, state, following):
        result.append(Phrase("suffix", state.text))
    elif after == "partners" and before.tag != "city" and _is_a_word(state.text):
        result.append(Phrase("surname", state.text))
    elif city := _city(before, state.detail):
        result[-1] = city
    elif state.detail or len(state.text) > 2:
        result.append(state)


@lru_cache(maxsize=1 << 14)
def _city(phrase: Phrase, state: str) -> Phrase | None:
    """The phrase as a city of this state, if it can be one."""
    if not _can_be_city(phrase):
        return None
    state = state or CITY_STATES.get(phrase.text, "")
    return Phrase("city", phrase.text.removeprefix("and "), state)


def _follows_a_firm(phrases: list[Phrase]) -> bool:
    return len(phrases) > 1 and phrases[-2].tag in ("suffix", "partners", "firm", "office")


def _is_a_word(text: str) -> bool:
    return text.isalpha() and text.istitle() and len(text) > 3


def _is_suffix(before: list[Phrase], state: Phrase, following: list[Phrase]) -> bool:
    """Whether PA or SC, or two capitals that are no state, stand for a firm's legal form here."""
    text = state.text
    if state.detail not in ("PA", "SC", "") or len(letters(text)) > 2 or not text.isupper():
        return False
    if before[-1].tag == "city" or (not state.detail and before[-1].tag in ("person", "office")):
        return False
    # A line does not open with a city.
    if before[-1].tag in ("partners", "firm") or text.startswith("P.") or len(before) == 1:
        return True
    tags = [phrase.tag for phrase in following]
    if before[-2].tag == "address":
        return False
    return tags[:1] in (["city"], ["address"]) or tags[1:] == ["state"]


def _can_be_city(phrase: Phrase) -> bool:
    if phrase.tag == "person":  # Ann Arbor
        return not any(map(people.is_initial, phrase.text.split()[1:]))
    if phrase.tag == "partners":
        return phrase.text.startswith("and ")
    if phrase.tag in ("office", "address"):  # Red Bank, Newton Centre
        return phrase.text.replace(" ", "", 1).isalpha() and not _UNIT.search(phrase.text)
    return phrase.tag in ("surname", "names", "city")
