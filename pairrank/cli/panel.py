"""What ``fit`` and ``show`` print of a panel."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import attrs

from pairrank.advice import Shortlist, shortlist
from pairrank.advice.panel_views import leads_with_panel, panel_view, with_side_names
from pairrank.base.errors import SettingError
from pairrank.cli import kit
from pairrank.cli.fit_json import summary
from pairrank.cli.fit_tables import print_fit
from pairrank.cli.panel_tables import print_panel
from pairrank.games.pairing import NOBODY, UNKNOWN
from pairrank.models.fit import Fit
from pairrank.records.funnel import Funnel

_FILTERS = ("side", "type", "since", "where", "kind", "min_games", "search", "top")
_TOP = 20


def print_by_measure(fit: Fit, output_format: str, flags: Mapping[str, Any]) -> None:
    """The ranking by the fit's measure, which is not wins."""
    for name in ("against", "scale", "idle", "previous"):
        if name in flags:
            raise SettingError(f"--{name} has no use in a ranking by {fit.measure}.")
    if fit.anchor is not None:
        kit.say("Warning: the anchor moves only the scores in wins, and no ratio.", "yellow")
    filters = {name: flags[name] for name in _FILTERS if name in flags}
    if output_format == "table":
        filters.setdefault("top", _TOP)
    if filters.get("kind") == "all":
        del filters["kind"]
    view = panel_view(fit, **filters)
    if output_format == "json":
        found = _of_wins(fit, flags["intervals"]) | panel_json(fit)
        found |= {"notes": [view.verdict, *view.notes], "ranking": view.table.to_dict("records")}
        kit.print_json(found)
    elif output_format == "csv":
        kit.print_funnel(fit.funnel)
        for note in view.notes:
            kit.say(note, "yellow")
        kit.print_frame(view.table, "csv")
    else:
        if flags.keys().isdisjoint(("since", "where", "type")):
            kit.print_funnel(fit.funnel, stderr=False)
            kit.echo()
        print_panel(fit, view)


def print_with_wins(fit: Fit, found: Shortlist, flags: Mapping[str, Any]) -> None:
    """The table of wins. A panel that holds money comes before it, and any other is mentioned."""
    if leads_with_panel(fit) and flags.keys().isdisjoint(("since", "where", "type", "against")):
        kit.print_funnel(fit.funnel, stderr=False)
        kit.echo()
        filters = {name: flags[name] for name in ("side", "search", "top") if name in flags}
        print_panel(fit, panel_view(fit, **filters))
        kit.echo(f"\nBy wins, in the {fit.about.words.contests} that had a winner:", "bold")
        print_fit(attrs.evolve(fit, funnel=Funnel()), found, flags)
        return
    print_fit(fit, found, flags)
    if fit.panel is not None and not fit.panel.measures:
        for note in fit.panel.notes:
            kit.echo(note)
    elif len(fit.measures) > 1:
        kit.echo(f"\n--measure also ranks by {', '.join(fit.measures[1:])}, winner or not.")


def panel_json(fit: Fit) -> dict[str, Any]:
    """The keys that a fit with measures adds."""
    if fit.panel is None or not fit.panel.measures:
        return {}
    return {
        "measure": fit.measure,
        "measures": fit.measures,
        "panel": with_side_names(fit, fit.panel.table).to_dict("records"),
        "panel_notes": list(fit.panel.notes),
    }


def _of_wins(fit: Fit, intervals: bool) -> dict[str, Any]:
    if fit.n_games:
        return summary(fit, shortlist(fit, top=0, intervals=False), intervals=intervals)
    return {
        "games": 0,
        "entities": len(set(fit.all_spellings.values()) - {UNKNOWN, NOBODY}),
        "notice": fit.about.notice,
        "warnings": list(fit.warnings),
        "funnel": fit.funnel.to_list(),
    }
