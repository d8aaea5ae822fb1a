"""The courts whose opinions are read: districts, circuits and the states' appellate courts."""

from __future__ import annotations

import functools
import re
import warnings
from collections.abc import Iterable, Mapping

import attrs

from pairrank import DataWarning, SettingError, unknown_name
from pairrank_legal.records.districts import state_codes

DISTRICT, CIRCUIT, STATE = SYSTEMS = ("district", "circuit", "state")
#: The attribute that tells an appeal from a trial, and its values.
LEVEL, TRIAL, APPEAL = "level", "trial", "appeal"

_ORDINALS = "first second third fourth fifth sixth seventh eighth ninth tenth eleventh"
_CIRCUITS = {
    **{
        word: f"{number}{ {1: 'st', 2: 'd', 3: 'd'}.get(number, 'th') } Cir."
        for number, word in enumerate(_ORDINALS.split(), 1)
    },
    "district of columbia": "D.C. Cir.",
    "federal": "Fed. Cir.",
}
_FEDERAL = re.compile(r"united states|\bu\.? ?s\b")
_CIRCUIT = re.compile(rf"courts? of appeals\b.*?\b({'|'.join(_CIRCUITS)})(?: circuit|$)")
_HEARS_APPEALS = re.compile(
    r"supreme|appellate|court of errors|correction of errors|(?:courts?|commission) of "
    r"(?:\w+ )?appeals?\b|appeals court"
)
_NO_COURT = re.compile(r"\b(?:board|tribal|tribe|band|nation|compensation|tax|bankruptcy)\b")
_HIGHEST = re.compile(r"supreme(?!.*appellate)|errors")


@attrs.frozen
class AppellateCourt:
    """A circuit, named as in citations, or a state's court, named with the state first.

    ``is_highest`` holds for a state's court of last resort.
    """

    system: str
    name: str
    state: str = ""
    is_highest: bool = False


@functools.lru_cache(maxsize=4096)
def find_appellate_court(court: str, jurisdiction: str = "") -> AppellateCourt | None:
    """The circuit or state appellate court with this full name.

    ``jurisdiction`` gives the state where the name does not.
    """
    name = " ".join(court.replace("ʻ", "").replace("'", "").lower().split())
    if _NO_COURT.search(name):
        return None
    state = _state_in(name) or _state_in(jurisdiction.lower())
    # Louisiana numbers its courts of appeal by circuit too.
    if (circuit := _CIRCUIT.search(name)) and (_FEDERAL.search(name) or not state):
        return AppellateCourt(CIRCUIT, _CIRCUITS[circuit[1]])
    if not state or _FEDERAL.search(name):
        return None
    code = state_codes()[state]
    kind = re.sub(
        rf"(?: (?:of|for))?(?: the)?(?: (?:state|territory) of)? ?{state.lower()}", "", name
    )
    kind = kind.strip(" ,")
    in_pennsylvania = code == "PA" and kind in ("superior court", "commonwealth court")
    # New York's Supreme Court is its trial court.
    trial_court = code == "NY" and "supreme" in kind and not re.search("appellate|general", kind)
    if trial_court or not (in_pennsylvania or _HEARS_APPEALS.search(kind)):
        return None
    highest = kind == "court of appeals" if code in ("NY", "MD", "DC") else _HIGHEST.search(kind)
    title = re.sub(r"\b(?:Of|And|For|The)\b", lambda word: word[0].lower(), kind.title())
    return AppellateCourt(STATE, f"{state} {title}", code, bool(highest))


def is_highest_court(court: str) -> bool:
    """Whether it is a state's court of last resort."""
    found = find_appellate_court(court)
    return found is not None and found.is_highest


def warn_of_unread(counts: Mapping[str, int]) -> None:
    """Say how many appeals were left out beside district cases, given a count for each system."""
    whose = {CIRCUIT: "the federal circuits", STATE: "the states' appellate courts"}
    unread = [system for system in whose if counts.get(system)]
    if unread:
        held = " and ".join(f"{counts[system]:,} of {whose[system]}" for system in unread)
        warnings.warn(
            f"Only district cases count. The input also holds appeals: {held}. To read those too, "
            f"add --courts {','.join([DISTRICT, *unread])}.",
            DataWarning,
            stacklevel=2,
        )


def asked_systems(given: str | Iterable[str] | None) -> frozenset[str] | None:
    """The value of ``--courts``, or ``None`` if it was not given."""
    if given is None:
        return None
    words = re.findall(r"[^,\s]+", (given if isinstance(given, str) else ",".join(given)).lower())
    if not words:
        raise SettingError(f"--courts needs one or more of {', '.join(SYSTEMS)}.")
    systems = [word.removesuffix("s") for word in words]
    for word, system in zip(words, systems, strict=True):
        if system not in (*SYSTEMS, "all"):
            raise unknown_name("kind of court", word, SYSTEMS)
    return frozenset(SYSTEMS if "all" in systems else systems)


def other_appellate_names() -> dict[str, str]:
    """The names that people also use for appellate courts, each with the name that it has here."""
    names = {}
    for word, short in _CIRCUITS.items():
        code = re.sub(r"(?<=\d)\D+|\W|cir", "", short.lower()).replace("fed", "fc")
        names[f"{word.title()} Circuit"] = names[short.replace("Cir.", "Circuit")] = short
        names[f"ca{code}"] = short
    for state in state_codes():
        for kind in ("Supreme Court", "Court of Appeals"):
            names[f"{kind} of {state}"] = f"{state} {kind}"
    return names | {"2nd Cir.": "2d Cir.", "3rd Cir.": "3d Cir."}


def _state_in(name: str) -> str | None:
    """The longest fit, since Virginia is also in West Virginia, and Kansas in Arkansas."""
    return max((s for s in state_codes() if s.lower() in name), key=len, default=None)
