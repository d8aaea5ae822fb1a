"""Forecasts of real matches by rolling origin: moving scores, a tuned Elo, and published forecasts.

    python benchmarks/sports.py DATA [STUDY...]

DATA is the folder of public data sets, with the files that docs/sports.md lists under ``sports/``.
Every model is refitted each quarter on all earlier matches, and scored on those that had a winner.
"""

from __future__ import annotations

import datetime as dt
from pathlib import Path

import click

import pairrank

#: The files, and the last day before the matches that are scored.
STUDIES = {
    "football": ("international_results.csv", dt.date(2021, 12, 31)),
    "tennis": ("tennis_atp/*.csv", dt.date(2022, 12, 31)),
    "nfl": ("nfl_games.csv", dt.date(2015, 6, 30)),
    "league": ("football_data/E0_*.csv", dt.date(2024, 9, 30)),
}


class DecisiveElo(pairrank.Model):
    """Elo that learns only from matches like those it is scored on: draws pull it toward a half."""

    name = "elo"

    def fit(self, games: pairrank.Games) -> pairrank.Fit:
        return pairrank.Elo().fit(games.take(games.outcome != 0.5))


@click.command(help=__doc__)
@click.argument("data", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.argument("studies", nargs=-1, type=click.Choice(list(STUDIES)))
def main(data: Path, studies: tuple[str, ...]) -> None:
    for study in studies or STUDIES:
        pattern, until = STUDIES[study]
        files = sorted((data / "sports").glob(pattern))
        if not files:
            raise click.UsageError(f"{data / 'sports'} has no {pattern}")
        dataset = pairrank.prepare(files, plugin="sports")
        models = {"dynamic": pairrank.Dynamic(), "elo": pairrank.Elo(), "ahpi": pairrank.AHPI()}
        if (dataset.games.outcome == 0.5).any():
            models |= {
                "dynamic --draws": pairrank.Dynamic(draws=True),
                "elo, no draws": DecisiveElo(),
            }
        if study == "tennis":
            # Elo tunes K for the next match. This K did best a quarter ahead, in 2021 and 2022.
            models["elo --k 21"] = pairrank.Elo(k=21)
        result = pairrank.compare(
            dataset.games,
            models,
            until=until,
            rolling="quarter",
            decisive=True,
            evaluators=dataset.registry.evaluators.values(),
        )
        shown = ["model", "log_loss", "log_loss_se", "accuracy", "contests", "fit_seconds"]
        click.echo(f"\n{study}: {result.method}")
        click.echo(result.table[shown].round(4).to_string(index=False))
        ours = result.differences[result.differences["model"].str.startswith("dynamic")]
        click.echo(ours.round(4).to_string(index=False))
        for notice in result.notices:
            click.echo(notice)


if __name__ == "__main__":
    main()
