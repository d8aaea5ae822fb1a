"""The hooks of the lobbying plugin."""

from collections.abc import Sequence
from pathlib import Path

import pairrank
from pairrank_lobbying.demo import write_positions
from pairrank_lobbying.sources import Positions, Swissvotes


class Lobbying(pairrank.Domain):
    name = "lobbying"
    description = "Rank organisations by how often measures go their way."
    words = pairrank.Words(
        entity="organisation",
        entities="organisations",
        contest="measure",
        contests="measures",
        side_a="opponent",
        side_b="supporter",
        type="topic",
    )
    caveats = ("An organisation may score well by backing likely winners, without swaying them.",)

    def demo(self, folder: Path, context: pairrank.Context) -> pairrank.Demo:
        notice = "This demo is fictional. For real data: pairrank fit --plugin lobbying FILE"
        return pairrank.Demo(files=[write_positions(folder / "positions.csv")], notice=notice)


@pairrank.hookimpl
def pairrank_domain() -> pairrank.Domain:
    return Lobbying()


@pairrank.hookimpl
def pairrank_sources() -> Sequence[pairrank.Source]:
    return [Swissvotes(), Positions()]
