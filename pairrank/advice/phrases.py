"""Types, sides and counts as sentences name them."""

from __future__ import annotations

from pairrank.games import DEFAULT_TYPE
from pairrank.interface.words import Words
from pairrank.models.fit import Fit

NEUTRAL = "neutral"
BLANK_TYPE = "not given"


def spoken(label: str) -> str:
    """A type or a term as people write it: ``civil_rights`` is civil rights."""
    return label.replace("_", " ")


def type_name(fit: Fit, label: str) -> str:
    """A type as people read it. Beside others, the default is that of a blank cell."""
    return BLANK_TYPE if label == DEFAULT_TYPE and len(fit.types) > 1 else spoken(label)


def the(side: str) -> str:
    """A side as a sentence names it: the home side, but side a."""
    return side if side.startswith("side ") else f"the {side.removesuffix(' side')} side"


def side_names(words: Words) -> tuple[str, str]:
    """What ``--side`` takes, and a profile gives, for side a and side b."""
    return words.side_a.removeprefix("side "), words.side_b.removeprefix("side ")


def one_series(words: Words) -> str:
    """The singular of the domain's word for series."""
    return words.series if words.series.endswith("series") else words.series.removesuffix("s")


def rank_note(words: Words) -> str:
    """Why a rank's range can lie wholly below the rank."""
    return (
        f"A likely rank can lie below the rank by score: among so many {words.entities} of whom "
        "little is known, some are bound to be better."
    )


def counted(fit: Fit) -> str:
    """What the fit's games are called. Pairs of opponents outnumber the contests."""
    return "pairings" if fit.about.pairing == "pairs" else fit.about.words.contests


def count(number: float) -> str:
    """A count, which weights and shared wins can make a fraction."""
    return f"{number:,.1f}".removesuffix(".0")


def sentence(text: str) -> str:
    """The text with a capital first letter."""
    return text[:1].upper() + text[1:]
