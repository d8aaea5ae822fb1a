"""What a comparison's figures allow one to say, in sentences."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from pairrank.evaluation.comparison import Split
from pairrank.evaluation.folds import DAILY
from pairrank.games.clusters import FEWEST_CLUSTERS
from pairrank.interface.words import Words


def method(split: Split, words: Words) -> str:
    """What was trained on, and what was scored."""
    when = f"from {split.test_from} to {split.test_to}" if split.test_from else "in file order"
    which = " that had a winner" if split.decisive else ""
    if split.at_random and split.folds > 1:
        by = f" by {split.fold_by}" if split.fold_by else ""
        return (
            f"Divided the {words.contests} into {split.folds} random folds{by}, and scored "
            f"{split.test_contests:,}{which}, each after training on the other folds."
        )
    if split.at_random:
        return (
            f"Trained on {split.train_contests:,} {words.contests} and scored on "
            f"{split.test_contests:,} others{which}, chosen at random."
        )
    refits = f", refitted each {split.rolling} ({split.folds} fits)" if split.rolling else ""
    if split.rolling == DAILY:
        refits = ", each from the days before it"
    return (
        f"Trained on the first {split.train_contests:,} {words.contests} and scored on the next "
        f"{split.test_contests:,}{which}, {when}{refits}."
    )


def verdict(table: pd.DataFrame, differences: pd.DataFrame, split: Split, words: Words) -> str:
    """Which competitor forecast best, and whether its lead is more than noise."""
    ours = table[table["role"] != "outside"]
    best, others = ours.iloc[0], list(ours["model"][1:])
    behind = differences[differences["other"] == best["model"]].set_index("model")
    clear = set(behind.index[behind["clear"]])
    pairs = f"the {split.test_pairs:,} pairs in " if split.test_pairs else ""
    sentences = [
        f"On {pairs}{split.test_contests:,} held-out {words.contests}, "
        f"{best['model']} forecast best (log loss {best['log_loss']:.3f}).",
        _doubt(split, words)
        or _lead([n for n in others if n in clear], [n for n in others if n not in clear]),
    ]
    for name in ours["model"][1:][ours["role"] == "default"]:
        gap = behind["difference"][name]
        sentences.append(f"The default, {name}, is {max(gap, 0):.3f} behind.")
    for name in table["model"][table["role"] == "outside"]:
        row = behind.loc[[name]].iloc[0]
        sentences.append(
            f"On the {row['contests']:,} {words.contests} covered by {name}, those forecasts were "
            f"{'better' if row['difference'] < 0 else 'worse'} than {best['model']}'s by "
            f"{abs(row['difference']):.3f}, which {_noise(row['clear'])}."
        )
    return " ".join(sentences)


def gain_sentence(gains: Sequence[Mapping[str, Any]], split: Split, words: Words) -> str:
    """What knowing the entities is worth, on all held-out contests and on those of new series."""
    if not gains or _doubt(split, words):
        return ""
    first, *new = gains
    sentence = (
        f"Knowing the {words.entities} {'lowers' if first['gain'] >= 0 else 'raises'} the log loss "
        f"of {first['model']} by {_interval(first, first['gain'] < 0)}"
    )
    for row in new:
        if row["contests"] < first["contests"]:
            sentence += f"; in {words.series} that are new after the cut, the gain is "
            sentence += _interval(row, False)
    return f"{sentence}."


def halves_sentence(halves: Mapping[str, Any] | None, words: Words, series: bool) -> str:
    """How far the ranking would repeat on other contests."""
    if halves is None:
        return ""
    return (
        f"Scores from two halves of the {words.series if series else words.contests} correlate at "
        f"{halves['pearson']:z.2f} (95 % interval {halves['low']:z.2f} to {halves['high']:z.2f}), "
        f"among the {halves['entities']:,} {words.entities} with {halves['fewest']} in each."
    )


def _interval(row: Mapping[str, Any], reverse: bool) -> str:
    gain, low, high = (row[name] for name in ("gain", "low", "high"))
    if reverse:
        gain, low, high = -gain, -high, -low
    return f"{gain:z.3f} (95 % interval {low:z.3f} to {high:z.3f})"


def _doubt(split: Split, words: Words) -> str | None:
    if split.copied:
        return (
            f"But held-out {words.contests} repeat those trained on, results and all, so a lead "
            "may be memory. If rows were copied, remove the copies or give them one id."
        )
    if split.test_contests < FEWEST_CLUSTERS:
        return f"That is too few {words.contests} to tell a lead from noise."
    if split.test_clusters < FEWEST_CLUSTERS:
        return (
            f"They repeat each other and count as {split.test_clusters}, which is too few to tell "
            "a lead from noise."
        )
    return None


def _lead(beaten: Sequence[str], close: Sequence[str]) -> str:
    if not close or not beaten:
        return f"Its lead over every other model and baseline {_noise(not close)}."
    return (
        f"Its lead over {in_a_sentence(close)} {_noise(False)}; "
        f"its lead over {in_a_sentence(beaten)} {_noise(True)}."
    )


def _noise(clear: bool) -> str:
    return "is more than noise" if clear else "could be noise"


def in_a_sentence(names: Sequence[str]) -> str:
    """Names as a sentence lists them."""
    return names[0] if len(names) == 1 else f"{', '.join(names[:-1])} and {names[-1]}"
