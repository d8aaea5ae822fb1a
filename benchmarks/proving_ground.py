"""Each default on every real data set: its forecasts, known standings, warnings and leaders.

    python benchmarks/proving_ground.py [SET...] [--data FOLDER] [--only PART] [--list]

FOLDER holds the public data sets, and is $PAIRRANK_TEST_DATA by default. A SET is a name from
--list, or the path of any file of games. A default's held-out log loss is set against that of
--model bt, so a negative gap is good; its error takes the rows of one contest together. Games are
split in time or in file order, since random folds flatter wide priors where pairings follow
results. Only sets without such an order are split at random.
"""

from __future__ import annotations

import time
import warnings
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

import attrs
import click
import numpy as np
import pandas as pd

import pairrank
from pairrank_legal import plugin as legal
from pairrank_lobbying import plugin as lobbying
from pairrank_sports import plugin as sports

#: A default may trail Bradley-Terry by this much, or by two standard errors.
TOLERANCE = 0.005
#: Sets with fewer games are scored in five random folds, and larger ones in one of the five.
FEW_GAMES = 3_000
SEASON_RUNS = ((2004, 2006), (2005, 2013), (2009, 2012), (2014, 2016), (2016, 2018), (2004, 2018))
PARTS = ("loss", "standings", "top")


@attrs.frozen
class RealSet:
    """Files under the data folder, and the settings that read them.

    ``split`` is ``order`` (time, or else the file's order), ``random`` (by contest) or ``counts``
    (each game that a row counts, at random). The first of ``models`` is the default.
    """

    files: str
    split: str = "order"
    models: tuple[str, ...] = ("ahpi",)
    settings: Mapping[str, Any] = attrs.field(factory=dict)
    standings: Callable[[Run], Iterator[str]] | None = None


@attrs.frozen
class Run:
    """One set under one model."""

    data: Path
    dataset: pairrank.Dataset

    @cached_property
    def whole(self) -> pairrank.Fit:
        """The fit to all the games."""
        return self.dataset.fit()


def losses(outcome: Any, p_a: Any) -> Any:
    p_a = np.clip(p_a, 1e-15, 1 - 1e-15)
    return -(outcome * np.log(p_a) + (1 - outcome) * np.log1p(-p_a))


def final_standings(season: pd.DataFrame) -> pd.Series:
    """Each club's place in the whole pyramid: by division, points and goal difference."""
    margin = season["home_score"] - season["away_score"]
    rows = pd.concat(
        pd.DataFrame({"club": season[side], "division": season["division"], "margin": own})
        for side, own in (("home", margin), ("away", -margin))
    )
    rows["points"] = 3 * (rows["margin"] > 0) + (rows["margin"] == 0)
    table = rows.groupby(["division", "club"], as_index=False).sum()
    table = table.sort_values(["division", "points", "margin"], ascending=[True, False, False])
    return pd.Series(np.arange(len(table)), table["club"])


def england(run: Run) -> Iterator[str]:
    """The last season's standings after runs of seasons, and cup games from league games."""
    table = pd.read_csv(run.data / "sports/english_leagues.csv.gz")
    cups = pairrank.prepare(run.data / "sports/english_cups.csv.gz", plugin="sports").games
    games = run.dataset.games
    cup_losses = []
    season = games.attributes["season"]
    for first, last in SEASON_RUNS:
        rows = (season >= first) & (season <= last)
        fit = run.whole if rows.all() else run.dataset.fit(games.take(rows))
        places = final_standings(table[table["season"] == last])
        agreement = -fit.scores.reindex(places.index).corr(places, method="spearman")
        line = f"seasons {first} to {last}: Spearman {agreement:.3f} (target 0.93)"
        later = cups.take((cups.attributes["season"] == last + 1) & (cups.outcome != 0.5))
        if len(later):
            cup_losses.append(losses(later.outcome, fit.predict(later, decisive=True)))
            line += f"; the next season's cup games {cup_losses[-1].mean():.3f}"
        yield line
    pooled = np.concatenate(cup_losses)
    yield (
        f"those {len(pooled):,} cup games with a winner: log loss {pooled.mean():.3f} "
        f"± {pooled.std() / np.sqrt(len(pooled)):.3f} (target 0.62)"
    )
    # A model with a history forecasts each of these from its scores on that day.
    decided = cups.take(cups.outcome != 0.5)
    loss = losses(decided.outcome, run.whole.predict(decided, decisive=True)).mean()
    yield f"all {len(decided):,} cup games with a winner, from all league games: {loss:.3f}"


def sumo(run: Run) -> Iterator[str]:
    divisions = pd.read_csv(run.data / "ground/sumo_divisions.csv", index_col="entity")["division"]
    scores = run.whole.scores
    top = set(scores.nlargest(42).index) & set(divisions.index[divisions == 1])
    agreement = -scores.reindex(divisions.index).corr(divisions, method="spearman")
    yield f"{len(top)} of the 42 in the top division are among the first 42 (target 30)"
    yield f"Spearman with the last division: {agreement:.3f}"


def halves(run: Run) -> Iterator[str]:
    """The scores from two random halves, among those with enough contests in each."""
    games = run.dataset.games
    first = (np.random.default_rng(0).random(games.n_contests) < 0.5)[games.contest]
    parts = [games.take(first), games.take(~first)]
    counts = pd.concat([pd.Series(p.appearances(), p.entities) for p in parts], axis=1)
    scores = pd.concat([run.dataset.fit(part).scores for part in parts], axis=1)
    # The one opponent of all is no entity to rank.
    counts = counts[counts.sum(axis=1) < len(games)]
    for fewest in (10, 100):
        among = scores.loc[counts.index[(counts >= fewest).all(axis=1)]]
        agreement = among.corr().iloc[0, 1]
        yield f"two halves, {len(among)} with {fewest} in each: {agreement:.3f} (target 0.65)"
    # Halves can agree while the fit to all the contests has lost its scores to another term.
    whole = run.whole.scores[among.index]
    yield (
        f"their scores from all contests: sd {whole.std():.3f} (halves {among.std().mean():.3f}), "
        f"correlation with the halves' mean {whole.corr(among.mean(axis=1)):.3f}"
    )


def published(file: str, name: str, score: str) -> Callable[[Run], Iterator[str]]:
    def agreement(run: Run) -> Iterator[str]:
        table = pd.read_csv(run.data / file)
        if "algorithm" in table:
            table = table[table["algorithm"] == "bradley_terry"]
        known = table.set_index(name)[score]
        found = run.whole.scores.reindex(known.index).corr(known, method="spearman")
        yield f"Spearman with the maximum-likelihood scores in {file}: {found:.3f}"

    return agreement


def sport(files: str, **more: Any) -> RealSet:
    return RealSet(files, models=("dynamic", "ahpi"), settings={"plugin": "sports"}, **more)


def ground(name: str, split: str = "order", **more: Any) -> RealSet:
    return RealSet(f"ground/{name}.csv.gz", split, **more)


def columns(**roles: str) -> dict[str, Any]:
    return {"columns": roles}


SETS = {
    "england": sport("sports/english_leagues.csv.gz", standings=england),
    "sumo": ground("sumo", models=("ahpi", "dynamic"), standings=sumo),
    "cassation": RealSet(
        "legal/matters/cassation.csv.gz", "random", settings={"plugin": "legal"}, standings=halves
    ),
    "alpaca_eval": ground("alpaca_eval", "random"),
    "beach_volleyball": ground("beach_volleyball", models=("ahpi", "dynamic")),
    "cj_pollitt": ground("cj_pollitt"),
    "college_basketball_w": ground("college_basketball_w", models=("ahpi", "dynamic")),
    "csgo_maps": ground("csgo_maps", models=("ahpi", "dynamic")),
    "debate_ld": ground("debate_ld"),
    "dogs": ground("dogs", "random"),
    "fa_cup": ground("fa_cup", models=("ahpi", "dynamic")),
    "hiring_business": ground("hiring_business", "random"),
    "hyenas": ground("hyenas", models=("ahpi", "dynamic")),
    "ja_vicuna": ground("ja_vicuna", "random"),
    "lizards": ground("lizards", "random"),
    "math_exam": ground("math_exam", "random"),
    "rugby_clubs": ground("rugby_clubs", models=("ahpi", "dynamic")),
    "sparrows": ground("sparrows", "random"),
    "table_tennis": ground("table_tennis", models=("ahpi", "dynamic")),
    "wiki_survey": ground("wiki_survey"),
    "wmt15_fi_en": ground("wmt15_fi_en", "random"),
    "arena": RealSet("published/arena_counts.csv", "counts"),
    "baseball": RealSet("published/baseball.csv", "counts"),
    "citations": RealSet(
        "published/citations.csv",
        "counts",
        settings=columns(winner="cited", loser="citing", weight="count"),
    ),
    "chameleons": RealSet("published/chameleons.csv", "random"),
    "icehockey": RealSet("published/icehockey.csv", models=("ahpi", "dynamic")),
    "llmfao": RealSet(
        "published/llmfao.csv",
        "random",
        settings=columns(id="prompt"),
        standings=published("published/llmfao_expected.csv", "item", "score"),
    ),
    "llmfao_gpt3": RealSet("published/llmfao_gpt3_lengths.csv", "random"),
    "nascar": RealSet(
        "published/nascar2002.csv",
        standings=published("published/nascar2002_expected.csv", "driver", "score"),
    ),
    "vervets": RealSet(
        "published/vervets.csv", settings=columns(winner="from", loser="to", draw="")
    ),
    "english_cups": sport("sports/english_cups.csv.gz"),
    "premier_league": sport("sports/football_data/E0_2024-2025.csv"),
    "international": sport("sports/international_results.csv"),
    "nfl": sport("sports/nfl_games.csv"),
    "tennis": sport("sports/tennis_atp/*.csv"),
    "chess": sport("sports/candidates_2022.pgn"),
    "swissvotes": RealSet("lobbying/swissvotes.csv", settings={"plugin": "lobbying"}),
    "law_firms": RealSet("legal/cases_df.csv.gz", settings={"plugin": "legal"}),
}


def splits(games: pairrank.Games, how: str) -> Iterator[tuple[pairrank.Games, pairrank.Games]]:
    """The games to train on and those to score, once or for each fold."""
    random = np.random.default_rng(0)
    if how == "order":
        yield pairrank.split_by_time(games, train_share=0.8)
        return
    games = attrs.evolve(games, id=games.ids)
    independent = games.n_contests if how == "random" else games.weight.sum()
    folds = range(5 if independent < FEW_GAMES else 1)
    if how == "random":
        fold = (random.permutation(games.n_contests) % 5)[games.contest]
        for number in folds:
            yield games.take(fold != number), games.take(fold == number)
        return
    drawn = games.outcome == 0.5
    wins = np.where(drawn, 0, np.round(games.weight * games.outcome))
    counts = np.concatenate([wins, games.weight * drawn, games.weight * ~drawn - wins]).astype(int)
    results = attrs.evolve(
        games.take(np.tile(np.arange(len(games)), 3)),
        outcome=np.repeat([1, 0.5, 0], len(games)),
        id=None,
    )
    by_fold = random.multinomial(counts, [0.2] * 5)
    for number in folds:
        later = by_fold[:, number]
        train, test = (
            attrs.evolve(results, weight=n.astype(float)).take(n > 0)
            for n in (counts - later, later)
        )
        yield train, test


def held_out(dataset: pairrank.Dataset, how: str) -> pd.DataFrame:
    """The ``loss``, ``weight`` and ``contest`` of each held-out game."""
    parts = []
    for train, test in splits(dataset.games.played(), how):
        test = pairrank.as_pairs(test) if test.ordered else test
        p_a = dataset.fit(train).predict(test.without_outcomes())
        columns = {"loss": losses(test.outcome, p_a), "weight": test.weight, "contest": test.ids}
        parts.append(pd.DataFrame(columns))
    return pd.concat(parts, ignore_index=True)


def against_plain(own: pd.DataFrame, plain: pd.DataFrame, how: str) -> str:
    weight = own["weight"]
    behind = own["loss"] - plain["loss"]
    gap = np.average(behind, weights=weight)
    if how == "counts":
        squares = (weight * (behind - gap) ** 2).sum()
    else:
        squares = ((weight * (behind - gap)).groupby(own["contest"]).sum() ** 2).sum()
    se = np.sqrt(squares) / weight.sum()
    loss = np.average(own["loss"], weights=weight)
    verdict = "  TRAILS" if gap > max(TOLERANCE, 2 * se) else ""
    return f"log loss {loss:.4f}, bt {loss - gap:.4f}, gap {gap:+.4f} ± {se:.4f}{verdict}"


def leaders(run: Run) -> Iterator[str]:
    fit = run.whole
    domain = run.dataset.domain
    learned = {**fit.learned, "p_luck": fit.p_luck}
    yield "learned: " + ", ".join(f"{k} {v:.2f}" for k, v in learned.items() if v is not None)
    kind = domain.main_kind if domain.main_kind in fit.kinds.values() else None
    top = fit.ranking(kind=kind, top=10)
    yield "top: " + "; ".join(
        f"{row.entity} {row.score:.2f} ({row.games:.0f})" for row in top.itertuples()
    )
    for warning in (text for text in fit.warnings if " check failed. " not in text):
        yield f"warning: {warning}"
    if hasattr(fit, "check"):  # an earlier release has none
        for row in fit.check().checks.itertuples():
            if not row.passed:
                yield f"failed {row.name}: {row.message}"


def prove(name: str, data: Path, parts: tuple[str, ...], only: tuple[str, ...]) -> Iterator[str]:
    """Print one set's results, and yield the lines that the summary repeats."""
    real = SETS.get(name) or RealSet(str(Path(name).resolve()))
    files = sorted((data / real.files).parent.glob(Path(real.files).name))
    if not files:
        raise click.UsageError(f"{name} is no set of --list, or {data / real.files} is missing.")
    registry = pairrank.Registry([legal, lobbying, sports])
    dataset = pairrank.prepare(files, registry=registry, **real.settings)
    games = dataset.games
    click.echo(f"\n{name}: {len(games):,} rows, {len(games.entities):,} entities, {real.split}")
    plain = None
    if "loss" in parts:
        plain = held_out(dataset.with_settings(model="bt", context=False), real.split)
    for model in [model for model in real.models if not only or model in only]:
        run = Run(data, dataset.with_settings(model=model))
        began = time.process_time()
        lines = []
        if plain is not None:
            lines.append(against_plain(held_out(run.dataset, real.split), plain, real.split))
        if "standings" in parts and real.standings:
            lines += real.standings(run)
        yield from (f"{name:22}{model:9}{line}" for line in lines)
        if "top" in parts:
            lines += leaders(run)
        click.echo(f"  {model} ({time.process_time() - began:.0f} s)")
        click.echo("\n".join(f"    {line}" for line in lines))


@click.command(help=__doc__)
@click.argument("names", nargs=-1)
@click.option("--data", type=click.Path(path_type=Path), envvar="PAIRRANK_TEST_DATA", default=".")
@click.option("--only", "parts", type=click.Choice(PARTS), multiple=True, help="Repeatable.")
@click.option("--model", "models", multiple=True, help="Of a set's models, only this. Repeatable.")
@click.option("--list", "listing", is_flag=True, help="Name the sets.")
def main(
    names: tuple[str, ...],
    data: Path,
    parts: tuple[str, ...],
    models: tuple[str, ...],
    listing: bool,
) -> None:
    if listing:
        click.echo("\n".join(f"{name:22}{real.files}" for name, real in SETS.items()))
        return
    warnings.simplefilter("ignore", pairrank.PairrankWarning)
    summary = []
    for name in names or SETS:
        try:
            summary += prove(name, data, parts or PARTS, models)
        except pairrank.PairrankError as error:
            summary.append(f"{name:22}FAILED: {error}")
    click.echo("\n".join(["", *summary]))


if __name__ == "__main__":
    main()
