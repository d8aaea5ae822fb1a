"""The hooks of the sports plugin."""

from collections.abc import Sequence

import pairrank
from pairrank_sports.domain import Sports


@pairrank.hookimpl
def pairrank_domain() -> pairrank.Domain:
    return Sports()


@pairrank.hookimpl
def pairrank_sources() -> Sequence[pairrank.Source]:
    from pairrank_sports.source import ChessSource, ResultsSource

    return [ResultsSource(), ChessSource()]


@pairrank.hookimpl
def pairrank_evaluators() -> Sequence[pairrank.Evaluator]:
    from pairrank_sports.forecasts import PublishedForecasts

    return [PublishedForecasts()]
