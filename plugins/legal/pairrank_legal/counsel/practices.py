"""Giving each firm and office in a line its lawyers and its place."""

from __future__ import annotations

import re

import attrs

from pairrank_legal.counsel import people
from pairrank_legal.counsel.cleaning import letters
from pairrank_legal.counsel.firm_names import MAX_PARTS, with_firms
from pairrank_legal.counsel.offices import FIRM, LAWYER, is_generic
from pairrank_legal.counsel.phrases import phrases_of
from pairrank_legal.counsel.tags import Phrase
from pairrank_legal.counsel.terms import terms_of

_UNIT = re.compile(r"Office|Attorney|Counsel|Department|Division|General|Section|[A-Z]{3}")


@attrs.define(on_setattr=attrs.setters.NO_OP)
class Practice:
    """A firm or an office, with the lawyers and the place that the line gives for it.

    It is not ``named`` where the line gives only a lawyer's post, or only the lawyer.
    """

    name: str
    kind: str
    named: bool
    lawyers: list[str]
    city: str = ""
    state: str = ""


def practices_in(text: str) -> list[Practice]:
    """The practices in a cleaned stretch of text, in order."""
    found: list[Practice] = []
    unplaced: list[Practice] = []
    lawyers: list[str] = []
    firm_first = False  # the older style: "Roe & Doe, Boston, by Ann Lee"
    previous = ""
    for tag, name, detail in with_firms(_with_places(phrases_of(text))):
        if tag in ("person", "names"):
            (found[-1].lawyers if firm_first else lawyers).append(name)
        elif tag in ("city", "state"):
            if lawyers and not unplaced:
                unplaced.append(Practice(lawyers[0], LAWYER, False, lawyers))
                found += unplaced
            for practice in unplaced:
                practice.city, practice.state = name if tag == "city" else "", detail
            unplaced, lawyers = [], []
        elif previous == "office" and tag in ("office", "inc"):
            _add_unit(found[-1], name, detail)
        elif tag in ("firm", "office", "post"):
            firm_first = not lawyers and (firm_first or not found)
            found.append(Practice(name, detail or FIRM, tag != "post", lawyers))
            unplaced.append(found[-1])
            lawyers = []
        previous = tag
    if lawyers and not found:
        found.append(Practice(lawyers[0], LAWYER, False, lawyers))
    return found


def _add_unit(office: Practice, unit: str, kind: str) -> None:
    """Read "Office of General Counsel, Department of Labor" as one office."""
    if kind and is_generic(terms_of(office.name)):
        office.kind = kind
    if office.name.count(",") < MAX_PARTS:
        office.name += f", {unit}"


def _with_places(phrases: list[Phrase]) -> list[Phrase]:
    """Join each city to its state, and tell states from the words that look like them."""
    result = phrases[:1]
    for index, phrase in enumerate(phrases[1:], 1):
        if phrase.tag == "state":
            before, following = result[-1], phrases[index + 1 : index + 3]
            after = following[0].tag if following else None
            if after == "state" and len(letters(phrase.text)) > 4:  # New York, NY
                phrase = Phrase("city", phrase.text, phrase.detail)
            elif _is_suffix(result, phrase.text, following):
                phrase = Phrase("suffix", phrase.text)
            elif after == "partners" and before.tag != "city" and _is_a_word(phrase.text):
                phrase = Phrase("surname", phrase.text)
            elif _can_be_city(before):
                phrase = Phrase("city", result.pop().text.removeprefix("and "), phrase.detail)
        result.append(phrase)
    return result


def _is_a_word(text: str) -> bool:
    return text.isalpha() and text.istitle() and len(text) > 3


def _is_suffix(before: list[Phrase], text: str, following: list[Phrase]) -> bool:
    """Whether PA or SC is a professional association or a service corporation here."""
    if letters(text) not in ("pa", "sc") or not text.isupper() or before[-1].tag == "city":
        return False
    # A line does not open with a city.
    if before[-1].tag in ("partners", "firm") or text.startswith("P.") or len(before) == 1:
        return True
    tags = [phrase.tag for phrase in following]
    return tags[:1] in (["city"], ["address"]) or tags[1:] == ["state"]


def _can_be_city(phrase: Phrase) -> bool:
    if phrase.tag == "person":  # Ann Arbor
        return not any(map(people.is_initial, phrase.text.split()[1:]))
    if phrase.tag == "partners":
        return phrase.text.startswith("and ")
    if phrase.tag in ("office", "address"):  # Red Bank, Newton Centre
        return phrase.text.replace(" ", "", 1).isalpha() and not _UNIT.search(phrase.text)
    return phrase.tag in ("surname", "names", "city")
