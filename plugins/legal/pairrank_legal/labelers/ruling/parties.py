"""Which side an opinion means by a name: "Adobe's motion", "judgment for the City"."""

from __future__ import annotations

import re
from collections.abc import Iterator

import attrs

#: Sides as signs, so that evidence for one cancels evidence for the other.
DEFENDANT, PLAINTIFF, NEITHER = 1, -1, 0

_WORD = re.compile(r"[^\W\d_]+(?:[-.&][^\W\d_]+)*(?:'s)?")
_VERSUS = re.compile(r"\svs?\.?\s")
_PLAINTIFF_ROLE = re.compile(r"(?:pla?inti[fl]+|petitioner|relator|lib[ea]l+ant|complainant)s?")
_DEFENDANT_ROLE = re.compile(r"(?:defendant|respondent)s?")
_DEFINITION = re.compile(r'\([^()"]{0,40}"([^()]{1,80})\)|\(([A-Z][\w&.-]{1,20})\)')
_ROLE_THEN_NAME = re.compile(r"\b([Pp]laintiff|[Dd]efendant)s?,? ((?:[A-Z][\w&.-]{0,30} ?){1,6})")
_NO_NAME = frozenset(
    re.findall(
        r"\w+",
        """a action acting administrator al all an and appellant appellee as at behalf by capacity
        case civil claim claims co complaint corp count counter counterclaim court cross district
        doe does et etc ex first for from her his in inc individual individually intervenor its
        judge judgment law llc llp lp ltd matter motion motions no of official on or order other
        others own party re rel rule same second similarly situated summary the their themselves
        third this through to under with""",
    )
)
# Words by which opinions call a party that the caption names otherwise.
_ALSO_CALLED = {
    "states": ("government", "irs"),
    "secretary": ("government", "agency"),
    "commissioner": ("government", "agency"),
    "department": ("government", "agency"),
}


def _key(word: str) -> str:
    """Scans split words with hyphens and lose apostrophes, so neither counts, nor a final s."""
    return re.sub(r"'s$|[-.&]", "", word.lower()).removesuffix("s")


def _role(word: str) -> int:
    letters = _key(word)
    if _PLAINTIFF_ROLE.fullmatch(letters):
        return PLAINTIFF
    return DEFENDANT if _DEFENDANT_ROLE.fullmatch(letters) else NEITHER


def _keys(names: str) -> Iterator[str]:
    """The words of some parties' names, and the initials that they may go by."""
    for name in re.split(r"[,;]", names):
        words = [word for word in _WORD.findall(name) if not _role(word)]
        kept = [word for word in words if word.lower() not in _NO_NAME and len(word) > 1]
        for word in kept:
            yield _key(word)
            yield from map(_key, word.split("-"))
            yield from map(_key, _ALSO_CALLED.get(word.lower(), ()))
        for start in range(min(3, len(kept) - 2)):
            yield _key("".join(word[0] for word in kept[start:]))


@attrs.frozen
class Finding:
    """A statement that favours one side. ``weight`` is 1 for one that could decide the case."""

    side: int
    weight: float


@attrs.frozen
class Parties:
    """The side of each word that names one side only."""

    sides: dict[str, int]

    @classmethod
    def read(cls, caption: str, opening: str) -> Parties:
        """Take names from the caption, then the short names that the opening defines for them."""
        first, second, *_ = [*_VERSUS.split(caption), ""]
        plaintiffs, defendants = set(_keys(first)), set(_keys(second))
        parties = cls(
            dict.fromkeys(plaintiffs - defendants, PLAINTIFF)
            | dict.fromkeys(defendants - plaintiffs, DEFENDANT)
        )
        for role, side in _appeal_roles(first, second):
            parties.sides[role] = side
        shared = plaintiffs & defendants
        for role, name in _ROLE_THEN_NAME.findall(opening):
            parties._learn(name, _role(role), shared)
        for definition in _DEFINITION.finditer(opening):
            short = definition[1] or definition[2]
            before = opening[max(0, definition.start() - 60) : definition.start()]
            side = parties.first(short) or parties.last(" ".join(before.split()[-4:]))
            parties._learn(" ".join(re.findall(r"\b[A-Z][\w&.-]*", short)), side, shared)
        return parties

    def first(self, phrase: str) -> int:
        """The side that a phrase names first. "Plaintiff" or "defendant" outranks a name."""
        return self._side(_WORD.findall(phrase))

    def last(self, phrase: str) -> int:
        """The side that a phrase names last. "Plaintiff" or "defendant" outranks a name."""
        return self._side(_WORD.findall(phrase)[::-1])

    def _side(self, words: list[str]) -> int:
        for word in words:
            if side := _role(word.split("-")[0]) or _role(word):
                return side
        for word in words:
            key = _key(word)
            common_noun = key in ("government", "agency", "appellant", "appellee", "claimant")
            if (word[0].isupper() or common_noun) and key in self.sides:
                return self.sides[key]
        return NEITHER

    def _learn(self, name: str, side: int, shared: set[str]) -> None:
        for key in _keys(name):
            if side and key not in shared:
                self.sides.setdefault(key, side)


def _appeal_roles(first: str, second: str) -> Iterator[tuple[str, int]]:
    """In an appeal from a bankruptcy court, the caption says which side is the appellant."""
    if "appell" in (first + second).lower():
        swapped = "appellee" in first.lower() or "appellant" in second.lower()
        yield "appellant", DEFENDANT if swapped else PLAINTIFF
        yield "appellee", PLAINTIFF if swapped else DEFENDANT
