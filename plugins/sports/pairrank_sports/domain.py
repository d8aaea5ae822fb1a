"""What sport calls things, and its defaults."""

from pathlib import Path
from types import MappingProxyType

import pairrank

#: The type of the games of rare competitions.
POOLED = "other"


class Sports(pairrank.Domain):
    """Form comes and goes, so scores move in time by default."""

    name = "sports"
    description = "Rank teams and players from results: football, tennis, NFL, chess and more."
    words = pairrank.Words(
        entity="competitor",
        entities="competitors",
        contest="match",
        contests="matches",
        side_a="home",
        side_b="away",
        type="competition",
    )
    defaults = MappingProxyType({"model": "dynamic"})
    catch_all_type = POOLED
    caveats = (
        "Only results are used, not the line-ups or injuries.",
        "Apart from North American franchises, a team that changed its name is ranked under each "
        "name, unless aliases join them.",
        "Bookmakers know more than past results, and forecast better. This is no betting advice.",
    )

    def demo(self, folder: Path, context: pairrank.Context) -> pairrank.Demo:
        from pairrank_sports.demo import write_league

        return pairrank.Demo(
            files=[write_league(folder / "fictional_league.csv")],
            notice=(
                "This is a demo: the clubs, results and odds are generated and fictional. "
                "For real ones, run: pairrank fit --plugin sports RESULTS.csv"
            ),
        )
