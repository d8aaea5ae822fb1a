"""The hooks of the legal plugin. Parts are imported when they are asked for."""

from __future__ import annotations

from collections.abc import Sequence

import click

from pairrank import Domain, Labeler, Resolver, Source, hookimpl
from pairrank_legal.commands import legal
from pairrank_legal.domain import LegalDomain


@hookimpl
def pairrank_domain() -> Domain:
    return LegalDomain()


@hookimpl
def pairrank_sources() -> Sequence[Source]:
    from pairrank_legal.contests.dockets import DocketSource
    from pairrank_legal.contests.opinions import CapSource
    from pairrank_legal.sources.case_table import CaseTableSource
    from pairrank_legal.sources.matters.source import MatterSource

    return [DocketSource(), CapSource(), CaseTableSource(), MatterSource()]


@hookimpl
def pairrank_labelers() -> Sequence[Labeler]:
    from pairrank_legal.labelers.longformer import LongformerLabeler
    from pairrank_legal.labelers.ruling import RulingLabeler

    return [RulingLabeler(), LongformerLabeler()]


@hookimpl
def pairrank_resolvers() -> Sequence[Resolver]:
    from pairrank_legal.firms import FirmResolver, PublishedResolver

    return [FirmResolver(), PublishedResolver()]


@hookimpl
def pairrank_commands() -> Sequence[click.Command]:
    return [legal]
