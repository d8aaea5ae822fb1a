"""The errors and warnings that users see, and can catch or filter."""

from __future__ import annotations

import difflib
import re
from collections.abc import Iterable
from os import PathLike

_SET = re.compile(r"""\{(['"].*?)\}""")
_QUOTED = re.compile(r"""(['"])(.*?)\1""")


class PairrankError(Exception):
    """A problem the user can mend. The CLI prints it and exits with status 2."""


class InputError(PairrankError, ValueError):
    """Bad data, with the file and row where they are known.

    Parameters
    ----------
    cause
        What is wrong, as a clause.
    file, row
        Where.

    Examples
    --------
    >>> str(pairrank.InputError("the date is missing", "games.csv", 7))
    'games.csv, row 7: the date is missing'
    """

    def __init__(
        self, cause: str, file: str | PathLike[str] | None = None, row: int | None = None
    ) -> None:
        super().__init__(cause, file, row)
        self.cause, self.file, self.row = cause, file, row

    def __str__(self) -> str:
        place = [] if self.file is None else [str(self.file)]
        if self.row is not None:
            place.append(f"row {self.row}")
        return f"{', '.join(place)}: {self.cause}" if place else self.cause


class SettingError(PairrankError, ValueError):
    """An option with a value that cannot be used."""


class FitError(PairrankError):
    """The model has no finite answer on these games."""


class PairrankWarning(UserWarning):
    """The base of every warning that pairrank gives."""


class DataWarning(PairrankWarning):
    """Something in the data limits what the result can say."""


class ConvergenceWarning(PairrankWarning):
    """A solver stopped before it reached its optimum."""


class PluginWarning(PairrankWarning):
    """A plugin failed and was left out."""


def did_you_mean(near: Iterable[str]) -> str:
    """A sentence to add to a message, or nothing if no name is near."""
    names = " or ".join(map(repr, near))
    return f" Did you mean {names}?" if names else ""


def unknown_name(what: str, name: str, valid: Iterable[str]) -> SettingError:
    """The error for a misspelt model, plugin or option, with the nearest valid name.

    Parameters
    ----------
    what, name, valid
        The sort of thing, what the user wrote, and all that would have been right.

    Returns
    -------
    The error to raise.

    Examples
    --------
    >>> print(pairrank.unknown_name("surface", "cley", ["clay", "grass"]))
    Unknown surface 'cley'. Did you mean 'clay'? Choose from: clay, grass.
    """
    choices = sorted(valid)
    nearest = difflib.get_close_matches(name.lower(), choices, n=1, cutoff=0.4)
    hint = did_you_mean(nearest)
    return SettingError(
        f"Unknown {what} {name!r}.{hint} Choose from: {', '.join(choices) or 'none'}."
    )


def check_keywords(given: Iterable[str], valid: Iterable[str]) -> None:
    """Refuse a misspelt keyword argument, with the nearest valid one."""
    known = set(valid)
    for name in given:
        if name not in known:
            raise _KeywordError(str(unknown_name("keyword", name, known)))


class _KeywordError(SettingError, TypeError):
    """Also a `TypeError`, which is what Python raises for an unknown keyword."""


def without_sets(warning: str) -> str:
    """A warning for people: groups that never meet are named in words, not in braces."""
    if "never meet" not in warning:
        return warning
    return _SET.sub(lambda found: "the group of " + _QUOTED.sub(r"“\2”", found[1]), warning)
