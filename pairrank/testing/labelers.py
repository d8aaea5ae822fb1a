"""The contract of a labeler."""

from __future__ import annotations

import math
import tempfile
from collections.abc import Sequence
from pathlib import Path

import attrs

from pairrank.interface.parts import Labeler
from pairrank.records.contests import Contest, Label
from pairrank.testing.contract import contract

# Padding a batch changes the last digits of a neural network's answer.
_TOLERANCE = 1e-3


def check_labeler(labeler: Labeler, contests: Sequence[Contest]) -> None:
    """Check a labeler.

    Parameters
    ----------
    labeler
        Ready to label.
    contests
        A few with text, of which it can label at least one.

    Examples
    --------
    >>> class Lengths(pairrank.Labeler):
    ...     name = "lengths"
    ...
    ...     def label(self, contests):
    ...         return [pairrank.Label(type="long" if c.text[9:] else None) for c in contests]
    >>> testing.check_labeler(Lengths(), [pairrank.Contest("1", "a", "b", text="A long report.")])
    """
    unread = [attrs.evolve(contest, outcome=None) for contest in contests]
    odd = [Contest("odd", "a", "b", text=text) for text in ("", "\n", "§ 漢字 <b>")]
    batch = unread + odd
    with contract(labeler, Labeler) as require:
        labels = list(labeler.label(batch))
        require(len(labels) == len(batch), "give one label for each contest")
        require(all(isinstance(label, Label) for label in labels), "give pairrank.Label records")
        chances = [label.p_a for label in labels if label.p_a is not None]
        require(all(0 <= chance <= 1 for chance in chances), "give chances from 0 to 1")
        require(any(label != Label() for label in labels[: len(unread)]), "label some contest")
        require(len(labeler.label([])) == 0, "take an empty batch")
        alone = [labeler.label([contest])[0] for contest in reversed(batch)][::-1]
        require(_agree(labels, alone), "label a contest alike in any batch")
        told = labeler.label([attrs.evolve(contest, outcome=1.0) for contest in batch])
        require(_agree(labels, told), "read the text, not the known outcome")
        stamp = labeler.fingerprint()
        require(stamp and stamp == labeler.fingerprint(), "have a steady fingerprint")
        with tempfile.TemporaryDirectory() as folder:
            require(labeler.load(Path(folder)) is None, "load nothing from an empty folder")


def _agree(first: Sequence[Label], second: Sequence[Label]) -> bool:
    return all(
        x.type == y.type
        and (x.p_a is None) == (y.p_a is None)
        and math.isclose(x.p_a or 0, y.p_a or 0, abs_tol=_TOLERANCE)
        for x, y in zip(first, second, strict=True)
    )
