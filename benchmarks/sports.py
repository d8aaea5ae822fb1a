"""Next-day forecasts of real matches: pairrank, other rating systems, and published forecasts.

    python benchmarks/sports.py DATA [STUDY...]

DATA is the folder of public data sets, with the files that docs/sports.md lists under ``sports/``.
Every match is forecast from earlier days only, with settings from before the test period, and
those that had a winner are scored. Times are CPU seconds.
"""

from __future__ import annotations

import time
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

import click
import numpy as np
import sports_peers as peers
from scipy.optimize import minimize_scalar
from scipy.special import log_expit

import pairrank


class Study(NamedTuple):
    """Peers are tuned on the matches from ``tuning`` to ``test``, after those from ``history``."""

    files: str
    history: str
    tuning: str
    test: str


STUDIES = {
    "football": Study("international_results.csv", "2004-01-01", "2015-01-01", "2018-01-01"),
    "tennis": Study("tennis_atp/*.csv", "2018-01-01", "2022-01-01", "2023-01-01"),
    "nfl": Study("nfl_games.csv", "1995-06-01", "2000-06-01", "2010-06-01"),
    "league": Study("football_data/E0_*.csv", "1993-01-01", "2004-10-01", "2024-10-01"),
}
#: Each peer, and how many runs its tuning may take.
PEERS: dict[str, tuple[peers.Peer, int]] = {
    "Elo with margins": (peers.elo_with_margins, 60),
    "openskill": (peers.openskill, 16),
    "kickscore": (peers.kickscore, 8),
}


def starting_points(training: pairrank.Games) -> dict[str, dict[str, float]]:
    """Each search starts from what pairrank learned, put into the peer's own units."""
    fit, elo = pairrank.Dynamic().fit(training), pairrank.Elo().fit(training)
    learned, home = fit.learned, np.average([*fit.advantage.values()], weights=fit.type_games)
    unit = 0.85 / learned["margin_noise"]
    kickscore = {"drift": unit * learned["drift_sd"], "years": min(1 / learned["pull"], 30)}
    kickscore |= {"level": unit * learned["score_sd"] / 2, "home": unit * home, "noise": 0.85}
    if training.neutral.all():
        kickscore["surface"] = unit * learned["deviation_sd"]
    k, advantage = (elo.learned[name] / 173.7 for name in ("k", "advantage"))
    return {
        "Elo with margins": {"k": k / 2, "margin": 2.0, "pull": 0.1, "home": advantage},
        "openskill": {"tau": 0.1, "sigma": learned["score_sd"], "home": home},
        "kickscore": kickscore,
    }


def losses(log_odds: Any, outcome: Any) -> Any:
    """The log loss in each match that had a winner."""
    return -log_expit((2 * outcome - 1) * log_odds)[outcome != 0.5]


def tuned(
    peer: peers.Peer, runs: int, games: pairrank.Games, first: int, start: Mapping[str, float]
) -> tuple[dict[str, float], float]:
    """The settings that a search along each in turn finds, and the best scale of forecasts."""

    def tried(settings: dict[str, float]) -> tuple[float, dict[str, float], float]:
        z, outcome = peer(games, first, settings), games.outcome[first:]
        found = minimize_scalar(lambda s: losses(s * z, outcome).mean(), bounds=(0.3, 3))
        return found.fun, settings, found.x

    best, factors = tried(dict(start)), {name: 1.5 for name, value in start.items() if value}
    for run in range(runs - 1):
        name = list(factors)[run % len(factors)]
        other = tried(best[1] | {name: best[1][name] * factors[name]})
        if other[0] < best[0]:
            best = other
        else:
            factors[name] **= -0.8
    return best[1], best[2]


@click.command(help=__doc__)
@click.argument("data", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.argument("studies", nargs=-1, type=click.Choice(list(STUDIES)))
def main(data: Path, studies: tuple[str, ...]) -> None:
    warnings.simplefilter("ignore", pairrank.DataWarning)
    for name in studies or STUDIES:
        if not (files := sorted((data / "sports").glob(STUDIES[name].files))):
            raise click.UsageError(f"{data / 'sports'} has no {STUDIES[name].files}")
        click.echo(f"\n{name}")
        run(pairrank.prepare(files, plugin="sports").games, STUDIES[name])


def run(games: pairrank.Games, study: Study) -> None:
    """Print each system's log loss, its distance from pairrank's, and its time."""
    history, tuning, test = np.searchsorted(games.date, np.array(study[1:], "datetime64[D]"))
    outcome, starts = games.outcome[test:], starting_points(games.take(np.arange(test)))
    rows: list[Any] = []

    def show(name: str, log_odds: Any, note: str = "") -> None:
        rows.append(losses(log_odds, outcome))
        behind = rows[-1] - rows[0]
        gap = f"{behind.mean():+.4f} ± {behind.std() / np.sqrt(len(behind)):.4f}"
        click.echo(f"  {name:22}{rows[-1].mean():.4f}  {gap}  {len(behind):,} matches  {note}")

    models = {
        "dynamic": pairrank.Dynamic(),
        "dynamic --no-margins": pairrank.Dynamic(margins=False),
    }
    for name, model in (models | {"elo": pairrank.Elo()}).items():
        began = time.process_time()
        chances = model.forecast_online(games, study.test)
        seconds = f"{time.process_time() - began:.1f} s"
        show(name, np.log(chances["win"] / chances["loss"]).to_numpy(), seconds)
    for source in sorted({name[:-2] for name in games.extra}):
        show(source, np.log(games.extra[f"{source}_a"] / games.extra[f"{source}_b"])[test:])
    for name, (peer, runs) in PEERS.items():
        began, past = time.process_time(), games.take(np.arange(history, test))
        settings, scale = tuned(peer, runs, past, tuning - history, starts[name])
        middle = time.process_time()
        log_odds = scale * peer(games, test, settings)
        seconds = f"{time.process_time() - began:.1f} s, of which {middle - began:.1f} to tune"
        show(name, log_odds, f"{seconds}; {', '.join(f'{n} {v:.2g}' for n, v in settings.items())}")


if __name__ == "__main__":
    main()
