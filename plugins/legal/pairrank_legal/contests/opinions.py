"""The source for raw court records: CAP's opinions, with outcomes from the IDB where they link."""

from __future__ import annotations

import itertools
import json
from collections.abc import Iterator, Sequence
from contextlib import closing
from pathlib import Path
from sys import intern
from typing import TYPE_CHECKING

import attrs

from pairrank import Contest, Context, InputError, Label, Source, Stage
from pairrank_legal.records.attributes import PREDICTED, RECORDED, case_attributes
from pairrank_legal.records.courts import APPEAL, LEVEL, find_appellate_court
from pairrank_legal.records.subjects import in_words
from pairrank_legal.sources.json_files import Record, holds_json, json_files, read_records

if TYPE_CHECKING:
    from pairrank_legal.corpus import Reading
    from pairrank_legal.lawsuits.opinion_links import Link

IDB = "idb"
_SAMPLE = 20
_RESULTS = {1.0: "affirmed", 0.0: "reversed or vacated", None: ""}


class CapSource(Source):
    """Reads through the shards, so contests arrive labelled and without their text."""

    name = "cap"
    description = "Caselaw Access Project opinions: volume zips, folders, JSON and JSON Lines"
    domain = "legal"

    def accepts(self, path: Path, context: Context) -> bool:
        from pairrank_legal.sources.idb import is_native

        if path.is_dir():
            return next(json_files(path), None) is not None
        with closing(read_records(path)) as records:
            sample = list(itertools.islice(records, _SAMPLE))
        if any(not isinstance(r, InputError) and _looks_like_case(r.data) for r in sample):
            return True
        if is_native(path):
            return True  # only so that `read` can say where it belongs
        # A volume that is damaged from its first byte is still ours to skip and count.
        return holds_json(path.name) and bool(sample) and all(map(_is_broken, sample))

    def read(self, paths: Sequence[Path], context: Context) -> Iterator[Contest]:
        from pairrank_legal.corpus import process_corpus
        from pairrank_legal.lawsuits.opinion_links import Linker
        from pairrank_legal.sources.idb import check_idb, is_native

        for path in filter(is_native, paths):
            raise InputError("this is an IDB file: give it after --idb, beside CAP files", path)
        idb = context.settings.options.get("idb")
        if idb:
            check_idb(Path(idb), context)  # now, and not after hours of labelling
        corpus = process_corpus(paths, context)
        linker = Linker(corpus.civil_cases(), Path(idb), context) if idb else None
        stage = context.funnel.stage("labelled", "cases")
        for reading in corpus.readings():
            if reading.civil and reading.case.is_appeal:
                yield _appeal(reading, stage, context)
            elif reading.civil:
                link = linker.link(reading.case) if linker else None
                contest = _contest(reading, link, context)
                stage.keep()
                stage.note(_describe(contest, link, context))
                yield contest


def _looks_like_case(data: bytes) -> bool:
    return b'"court"' in data and (b'"casebody"' in data or b'"decision_date"' in data)


def _is_broken(record: Record | InputError) -> bool:
    if isinstance(record, InputError):
        return True
    try:
        json.loads(record.data)
    except (ValueError, RecursionError):
        return True
    return False


def _contest(reading: Reading, link: Link | None, context: Context) -> Contest:
    """The court's record comes first, and the labeler fills in what it lacks."""
    outcome = _recorded(link, context) if link else None
    contest = Contest(
        reading.case.id,
        reading.defendants,
        reading.plaintiffs,
        outcome,
        type=link.type if link else None,
        date=reading.case.date,
        origin=None if outcome is None else IDB,
    )
    if context.labeler is not None:
        label = Label(type=reading.label.type) if _has_no_winner(link, context) else reading.label
        contest = contest.labelled(label, tau=context.settings.tau, origin=context.labeler.name)
    case, case_type = reading.case, contest.type or "other"
    attributes = case_attributes(
        reading.counsel,
        court=case.court,
        docket=case.docket,
        judge=case.judge,
        subject=(link.subject if link else None) or in_words(case_type),
        title=case.title or case.caption,
        url=case.url,
        origin=contest.origin and (RECORDED if contest.origin == IDB else PREDICTED),
    )
    return attrs.evolve(contest, type=case_type, attributes=attributes)


def _appeal(reading: Reading, stage: Stage, context: Context) -> Contest:
    """The appeal as a contest, counted in the stage."""
    case = reading.case
    court = find_appellate_court(case.court)
    contest = Contest(case.id, reading.defendants, reading.plaintiffs)
    if context.labeler is not None:
        contest = contest.labelled(
            reading.label, tau=context.settings.tau, origin=context.labeler.name
        )
    case_type = intern(contest.type or "other")
    attributes = case_attributes(
        reading.counsel,
        **{LEVEL: APPEAL},
        court=intern(case.court),
        state=court.state if court else None,
        docket=case.docket,
        judge=intern(case.judge),
        panel=intern(case.panel),
        subject=intern(in_words(case_type)),
        title=case.title or case.caption,
        url=case.url,
        origin=contest.origin and PREDICTED,
    )
    stage.keep()
    stage.note(
        f"appeals: {_RESULTS.get(contest.outcome, 'mixed') or reading.undecided or 'unsure'}"
    )
    if reading.amici:
        stage.note("appearances left out: for amici", reading.amici)
    if reading.unplaced:
        stage.note("appearances left out: side not known", reading.unplaced)
    series = f"appeal {case.id}"
    return attrs.evolve(
        contest, type=case_type, date=case.date, attributes=attributes, series=series
    )


def _recorded(link: Link, context: Context) -> float | None:
    draws = context.settings.draws
    if context.settings.preset != "paper":
        return link.result.outcome(draws)
    # The paper takes every coded winner, whether or not the loser fought.
    return 0.5 if draws and link.settled and link.coded_winner is None else link.coded_winner


def _has_no_winner(link: Link | None, context: Context) -> bool:
    return (
        link is not None and link.result.rules_out_a_winner and context.settings.preset != "paper"
    )


def _describe(contest: Contest, link: Link | None, context: Context) -> str:
    drawn = contest.origin == IDB and contest.outcome == 0.5
    if link and (drawn or _has_no_winner(link, context)):
        return f"{link.result.ending}, in the IDB"
    if contest.origin == IDB:
        return "recorded in the IDB"
    return (
        f"read from the opinion by {contest.origin}"
        if contest.origin
        else "neither recorded nor clear"
    )
