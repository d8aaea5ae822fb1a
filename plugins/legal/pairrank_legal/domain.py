"""The words, defaults and options of ``--plugin legal``."""

from __future__ import annotations

import copy
from collections.abc import Mapping, Sequence
from pathlib import Path
from types import MappingProxyType
from typing import TYPE_CHECKING

from pairrank import Contest, Context, Demo, Domain, Option, SettingError
from pairrank_legal import wording
from pairrank_legal.measures import MEASURES, measure_cautions, measure_terms
from pairrank_legal.records.courts import APPEAL, DISTRICT, LEVEL, asked_systems
from pairrank_legal.vocabulary import TYPE_WORDS, VALUE_WORDS

if TYPE_CHECKING:
    from pairrank import Games, Settings, Term

_NOTICE = (
    "This is a demo: every firm, party and case in it is fictional. To rank real firms, run:\n"
    "  pairrank fit --plugin legal --dataset mojon2024"
)
_OF_THE_SHEET = (
    "This is a demo: the insurer and its firms are fictional. To review your own, run:\n"
    "  pairrank fit --plugin legal matters.xlsx"
)
_ON_APPEALS = "The demo has appeals too: add --courts district,circuit,state."


class LegalDomain(Domain):
    """Law firms, ranked by lawsuits. The defendant, or in an appeal the appellee, is side ``a``."""

    name = "legal"
    description = "Law firms, ranked by the lawsuits and appeals that they win"
    words = wording.OF_TRIALS
    main_kind = "firm"
    catch_all_type = "other"
    type_words = MappingProxyType(TYPE_WORDS)
    value_words = MappingProxyType(VALUE_WORDS)
    places: Sequence[str] = ("city", "state", "court", "judge")
    place_notes = MappingProxyType(
        dict.fromkeys(
            ("city", "state"),
            "A city or state is where the firm's lawyers sat, not always where the court did.",
        )
    )
    search_url = (
        "https://www.courtlistener.com/?type=o&q=%22{name}%22+dateFiled%3A%5B{day}+TO+{day}%5D"
    )
    defaults = MappingProxyType({"resolver": "firms", "labeler": "ruling"})
    # Lawyers and meetings carry a case's own chance, and weighing luck would triple a fit's time.
    # A firm's first case type is no tier, and its place is part of the context.
    term_defaults = MappingProxyType({"valence": False, "pools": False})
    presets = MappingProxyType(
        {
            "paper": {
                "resolver": "published",
                "pairing": "pairs",
                "train_share": 0.8,
                "q_factor": 30,
                "model": "ahpi",
                "prior": "logistic",
                "context": False,
            }
        }
    )
    options = (
        Option(
            "dataset",
            "A public data set to download once: mojon2024.",
            metavar="NAME",
            lasting=False,
        ),
        Option(
            "dataset_url", "Another address for the data set's file.", metavar="URL", lasting=False
        ),
        Option(
            "courts",
            "Whose opinions are read: district, circuit, state, or several with commas. "
            "Default: district courts, or appeals if there is nothing else.",
            metavar="LIST",
        ),
        Option("idb", "The FJC's civil file, for recorded outcomes.", Path, metavar="FILE"),
        Option("amount", "A matter sheet's column of what the defendant paid.", metavar="COL"),
        Option("fees", "A matter sheet's column of fees.", metavar="COL"),
        Option("opened", "A matter sheet's column of opening dates.", metavar="COL"),
        Option(
            "as_of",
            "The day of the export, up to which open matters are timed. Default: its last date.",
            metavar="DATE",
            lasting=False,
        ),
        Option(
            "work_dir",
            "Keep finished shards here, not in the cache.",
            Path,
            metavar="DIR",
            lasting=False,
        ),
        Option(
            "workers",
            "Processes that read records. Default: every core.",
            int,
            metavar="N",
            lasting=False,
        ),
        Option("scheduler", "Read records on this Dask cluster.", metavar="ADDRESS", lasting=False),
    )
    caveats: Sequence[str] = wording.ON_TRIALS
    measures = MEASURES
    measured_noun = "matters"

    def fetch(self, context: Context) -> Sequence[Path]:
        name, url = map(context.settings.options.get, ("dataset", "dataset_url"))
        if not name:
            if url:
                raise SettingError("--dataset-url needs --dataset, which says what to expect.")
            return ()
        from pairrank_legal.downloads.datasets import fetch_dataset

        return [fetch_dataset(name, url, context.progress)]

    def demo(self, folder: Path, context: Context) -> Demo:
        from pairrank_legal.demo.files import write_demo, write_matters

        if context.settings.options.get("idb"):
            raise SettingError("--idb needs opinions to link: name opinions or dockets too.")
        if context.settings.measure not in (None, "wins"):
            return Demo(files=[write_matters(folder)], notice=_OF_THE_SHEET)
        files = write_demo(folder)
        if context.settings.resolver == "published":
            # Only a case table comes with its firms already extracted.
            return Demo(files=[files.table], notice=_NOTICE, against=files.lists)
        options: dict[str, object] = {"idb": files.idb, "work_dir": folder / "work", "workers": 1}
        records = [files.cap, files.dockets]
        if asked := asked_systems(context.settings.options.get("courts")):
            records = [*records, files.appeals] if DISTRICT in asked else [files.appeals]
            options["idb"] = files.idb if DISTRICT in asked else None
        notice = _NOTICE if asked else f"{_NOTICE}\n{_ON_APPEALS}"
        return Demo(files=records, notice=notice, options=options, against=files.lists)

    def refine(self, contests: Sequence[Contest], context: Context) -> Sequence[Contest]:
        from pairrank_legal.lawsuits.levels import refined

        units = {stage.unit for stage in context.funnel}
        if context.settings.options.get("idb") and units == {"matters"}:
            raise SettingError(
                "--idb links opinions and dockets. A matter sheet has its own results."
            )
        for name in ("amount", "fees", "opened"):
            if context.settings.options.get(name) and "matters" not in units:
                raise SettingError(f"--{name} names a column of a matter sheet, and there is none.")
        return refined(contests, context)

    def suited_to(self, lineups: Games) -> Domain:
        levels = set(lineups.attributes.get(LEVEL, ()))
        if APPEAL not in levels:
            return self
        suited = copy.copy(self)
        if levels == {APPEAL}:
            suited.words = wording.OF_APPEALS
            suited.caveats = wording.ON_APPEALS
        else:
            suited.words = wording.OF_BOTH
            suited.caveats = wording.ON_BOTH
            suited.places = (LEVEL, *self.places)
        return suited

    def terms(self, settings: Settings) -> Sequence[Term]:
        from pairrank_legal.terms import legal_terms

        return legal_terms()

    def measure_terms(self, contests: Games) -> Sequence[Term]:
        return measure_terms(contests)

    def measure_cautions(self, contests: Games, adjusted: Sequence[str]) -> Sequence[str]:
        return measure_cautions(contests, adjusted)

    def tallies(self, lineups: Games, undecided: Games | None) -> Mapping[str, Mapping[str, float]]:
        from pairrank_legal.lawsuits.settlements import settlement_columns

        return settlement_columns([lineups, undecided])

    def match_names(self, names: Sequence[str], aliases: Mapping[str, str]) -> Mapping[str, str]:
        from pairrank_legal.firms import match_names

        return match_names(names, aliases)
