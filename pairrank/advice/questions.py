"""`Question`: the type, side, time and place that a user asks about."""

from __future__ import annotations

import datetime as dt
import re
from collections import Counter
from collections.abc import Mapping, Sequence

import attrs
import numpy as np

from pairrank.advice.appearances import Appearances
from pairrank.advice.narrowing import implied
from pairrank.advice.own_words import own_words
from pairrank.advice.phrases import side_names, the
from pairrank.advice.topics import Topic, choices, find_topic, nearest
from pairrank.base.arrays import Bools
from pairrank.base.errors import SettingError, did_you_mean, unknown_name
from pairrank.base.name_search import SHORT_FORMS
from pairrank.base.names import find_names, folded
from pairrank.interface.words import SideWords
from pairrank.models.fit import Fit

Where = Mapping[str, str | float | Sequence[str]]


@attrs.frozen(kw_only=True)
class Question:
    """``on_a`` is ``None`` for either side. Any of the values of a key of ``where`` will do."""

    topic: Topic | None = None
    on_a: bool | None = None
    since: dt.date | None = None
    where: Mapping[str, tuple[str, ...]] = attrs.field(factory=dict)

    @classmethod
    def of(
        cls,
        fit: Fit,
        played: Appearances | None,
        type: str | None,
        side: str | None,
        since: str | int | dt.date | None,
        where: Where | None,
    ) -> Question:
        """A question from what a user typed. A wrong value is refused, with the nearest ones."""
        places: dict[str, tuple[str, ...]] = {}
        on_a, sides = (None, None) if side is None else _find_side(fit, side)
        if played is not None:
            for typed, values in (where or {}).items():
                key = find_attribute(fit, typed, played.attributes)
                known = Counter(played.values(key)[1])
                ordered = [value for value, _ in known.most_common()]
                found = [
                    v for one in as_values(values) for v in find_values(fit, key, one, ordered)
                ]
                places[key] = tuple(dict.fromkeys([*places.get(key, ()), *found]))
            if side is not None and played.games.neutral.all():
                raise SettingError(
                    f"--side has no use: all {fit.about.words.contests} were neutral."
                )
            if since is not None and np.isnat(played.games.date).all():
                raise SettingError(
                    f"--since has no use: the {fit.about.words.contests} have no dates."
                )
        if sides is not None:
            if sides.value not in places.get(sides.attribute, [sides.value]):
                raise SettingError(
                    f"--side {side} goes with the {sides.attribute} {sides.value!r}, and --where "
                    "asks for another."
                )
            places[sides.attribute] = (sides.value,)
        return cls(
            topic=None if type is None else find_topic(fit, type),
            on_a=on_a,
            since=None if since is None else _first_day(since),
            where=places,
        )

    @property
    def narrows(self) -> bool:
        """Whether it asks for more than a type."""
        return self.on_a is not None or self.since is not None or bool(self.where)

    def chosen(self, played: Appearances) -> Bools:
        """The appearances that fit the question."""
        games = played.games
        rows = np.ones(len(games), bool) if self.topic is None else self.topic.rows(games)
        if self.since is not None:
            rows = rows & (games.date >= np.datetime64(self.since))
        chosen = rows[played.row]
        if self.on_a is not None:
            chosen &= (played.on_a == self.on_a) & ~games.neutral[played.row]
        for key, wanted in self.where.items():
            having, values = played.values(key)
            chosen &= np.bincount(having[np.isin(values, wanted)], minlength=len(played)) > 0
        return np.asarray(chosen)

    def in_words(self, fit: Fit) -> str:
        """The question as the end of a title, such as `` in cup, on the away side``."""
        words = fit.about.words.where(implied(fit, self.where))
        parts = []
        if self.topic:
            parts.append(f"in {self.topic.label}")
        if self.on_a is not None:
            side = words.side_a if self.on_a else words.side_b
            parts.append(f"on {the(side)}")
        parts += [f"with {key} {' or '.join(values)}" for key, values in self.where.items()]
        if self.since:
            parts.append(f"since {self.since}")
        return f" {', '.join(parts)}" if parts else ""


def as_values(given: str | float | Sequence[str]) -> Sequence[str]:
    """One value of ``where`` or several, as texts."""
    if isinstance(given, int | float):
        return [repr(float(given)).removesuffix(".0")]
    return [given] if isinstance(given, str) else given


def find_attribute(fit: Fit, typed: str, known: Sequence[str]) -> str:
    """The attribute that a user means."""
    if key := find_names([typed], {key: key for key in known}).get(typed):
        return key
    if not known:
        raise SettingError(
            f"--where has no use: these {fit.about.words.contests} have no attributes."
        )
    raise unknown_name("attribute", typed, known)


def _place_key(text: str) -> str:
    return folded(" ".join(SHORT_FORMS.get(word.lower(), word) for word in text.split()))


def find_values(fit: Fit, key: str, typed: str, known: Sequence[str]) -> list[str]:
    """The known values that are the typed one apart from case and punctuation, or its other name.

    If there is none, the error offers the nearest. ``known`` has the commonest first.
    """
    stands_for = find_names([typed], fit.about.value_words.get(key, {})).values()
    meant = {_place_key(text) for text in (typed, *stands_for)}
    if found := [value for value in known if _place_key(value) in meant]:
        return found
    other_names = [name for name, v in fit.about.value_words.get(key, {}).items() if v in known]
    hint = did_you_mean(nearest(typed, [*known, *other_names])) or f" Known: {choices(known)}."
    raise SettingError(f"No {fit.about.words.contest} has the {key} {typed!r}.{hint}")


def _find_side(fit: Fit, side: str) -> tuple[bool, SideWords | None]:
    """Whether it is side a, and the contests in which it has that name, if not in all."""
    words = fit.about.words
    a, b = side_names(words)
    known = {"a": "a", "b": "b", words.side_a: "a", words.side_b: "b", f"{a}s": "a", f"{b}s": "b"}
    headed = own_words(words, fit.about.how_read)
    known = {headed.side_a: "a", headed.side_b: "b"} | known
    if (found := find_names([side], known).get(side)) is not None:
        return found == "a", None
    others = {
        name: (name == sides.side_a, sides)
        for sides in words.other_sides
        for name in (sides.side_a, sides.side_b)
    }
    spellings = {name + ending: name for name in others for ending in ("", "s")}
    if (found := find_names([side], spellings).get(side)) is None:
        raise unknown_name("side", side, list(others) or [a, b])
    return others[found]


def _first_day(since: str | int | dt.date) -> dt.date:
    if isinstance(since, dt.date):
        return dt.date(since.year, since.month, since.day)
    text = str(since)
    if re.fullmatch(r"\d{4}(-\d\d)?", text):
        text = f"{text}-01-01"[:10]
    try:
        return dt.date.fromisoformat(text)
    except ValueError:
        raise SettingError(
            f"--since takes a date such as 2015-06-30 or 2015, not {since!r}."
        ) from None
