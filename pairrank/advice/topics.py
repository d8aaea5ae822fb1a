"""From a word for a type of contest to the contests that it means."""

from __future__ import annotations

import difflib
import re
from collections.abc import Iterable, Sequence

import attrs
import numpy as np

from pairrank.advice.phrases import spoken, type_name
from pairrank.base.arrays import Bools, Texts
from pairrank.base.errors import SettingError, did_you_mean
from pairrank.base.names import find_names, folded, listed
from pairrank.games import DEFAULT_TYPE, Games
from pairrank.games.attributes import as_texts
from pairrank.interface.type_words import TypeWord
from pairrank.models.fit import Fit

_MOST_LISTED = 12


@attrs.frozen(kw_only=True)
class Topic:
    """The contests with one of these ``subjects``, and with ``whole`` all those of ``type``.

    The scores are those for ``type``. ``note`` says how an everyday word was understood.
    """

    label: str
    type: str
    whole: bool = True
    subjects: tuple[str, ...] = ()
    note: str = ""

    def rows(self, games: Games) -> Bools:
        """Which of these games are meant."""
        of_type = np.array([self.whole and name == self.type for name in games.types])[games.type]
        if not self.subjects:
            return np.asarray(of_type)
        return np.asarray(of_type | np.isin(_subjects(games), self.subjects))


def find_topic(fit: Fit, word: str) -> Topic:
    """A type's name, one of the domain's everyday words, or a phrase in some contests' subject."""
    if name := _one_of(word, fit.types):
        return Topic(label=type_name(fit, name if name == DEFAULT_TYPE else word), type=name)
    if word == type_name(fit, DEFAULT_TYPE) and DEFAULT_TYPE in fit.types:
        return Topic(label=word, type=DEFAULT_TYPE)
    if everyday := _one_of(word, everyday_words(fit)):
        return _topic(fit, everyday, fit.about.type_words[everyday])
    if fit.games is not None and (subjects := _holding(fit.games, [word])):
        rows = np.isin(_subjects(fit.games), subjects)
        commonest = fit.games.types[np.bincount(fit.games.type[rows]).argmax()]
        return _topic(fit, word, TypeWord(commonest, (word,), narrower=True))
    types = [type_name(fit, name) for name in fit.types]
    hint = did_you_mean(nearest(word, [*types, *everyday_words(fit)]))
    raise SettingError(
        f"Unknown {fit.about.words.type} {word!r}.{hint} Choose from: {choices(types)}."
    )


def everyday_words(fit: Fit) -> list[str]:
    """The domain's words that stand for something in this fit."""
    return [word for word, meant in fit.about.type_words.items() if meant.type in fit.types]


def nearest(typed: str, values: Sequence[str]) -> list[str]:
    """Up to three values that hold the typed text or are spelt much like it."""
    wanted = folded(typed)
    by_fold = {folded(value): value for value in reversed(values)}
    holding = [v for v in values if wanted in folded(v) or (len(v) > 3 and folded(v) in wanted)]
    alike = [by_fold[fold] for fold in difflib.get_close_matches(wanted, by_fold, 3, 0.6)]
    return list(dict.fromkeys([*alike[:1], *holding, *alike]))[:3]


def choices(values: Sequence[str]) -> str:
    """The values that a question may ask for, as a message lists them."""
    return listed(values, _MOST_LISTED, str)


def _topic(fit: Fit, word: str, meant: TypeWord) -> Topic:
    words = fit.about.words
    games = fit.games
    type_ = spoken(meant.type)
    subjects = () if games is None else _holding(games, meant.subjects)
    if games is None or not subjects:
        note = f"“{word}” is read as the {words.type} “{type_}”."
        if meant.narrower:
            note = (
                f"The data cannot tell “{word}” {words.contests} from the rest of the {words.type} "
                f"“{type_}”, so all of those count. Few of them may be about that."
            )
        return Topic(label=type_, type=meant.type, note=f"{note} {meant.caveat}".strip())
    about = f"{words.contests} about {'; '.join(subjects)}"
    note = f"“{word}” is read as the {words.type} “{type_}”, and {about}."
    if meant.narrower:
        note = f"“{word}” is read as {about}. Scores are for the {words.type} “{type_}”."
        of_type = Topic(label=type_, type=meant.type).rows(games)
        if untold := int((of_type & (_subjects(games) == "")).sum()):
            note += f" Left out {untold:,} of that {words.type} whose subject is not known."
    whole = not meant.narrower
    return Topic(label=word, type=meant.type, whole=whole, subjects=subjects, note=note)


def _one_of(word: str, names: Iterable[str]) -> str | None:
    known = {name: name for name in names}
    forms = [word, word.removesuffix("s"), f"{word}s"]
    return next(filter(None, (find_names([form], known).get(form) for form in forms)), None)


def _subjects(games: Games) -> Texts:
    subjects = games.attributes.get("subject")
    return np.full(len(games), "", object) if subjects is None else as_texts(subjects)


def _holding(games: Games, phrases: Iterable[str]) -> tuple[str, ...]:
    """The subjects in which one of the phrases starts a word."""

    def spaced(text: str) -> str:
        return "".join(f" {word}" for word in re.findall(r"[^\W_]+", text.casefold()))

    wanted = [phrase for phrase in map(spaced, phrases) if len(phrase) > 3]
    known = sorted(set(_subjects(games))) if wanted else []
    return tuple(subject for subject in known if any(p in spaced(subject) for p in wanted))
