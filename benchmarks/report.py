"""How the report's page slows as the ranking grows, in the chromium on PATH.

    python benchmarks/report.py

Each figure is the page's own processor time, with layout, as the median of five tries.
"""

from __future__ import annotations

import shutil
import statistics
import sys
import tempfile
from collections.abc import Callable

from playwright.sync_api import Browser, sync_playwright

import pairrank
from pairrank.report import write_report

SIZES = (500, 50_000)
SORTS = ("name", "games", "name", "won", "name")
FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


def measure(browser: Browser, entities: int) -> dict[str, float]:
    games = pairrank.simulate(6 * entities, entities).games
    with tempfile.TemporaryDirectory() as folder:
        path = write_report(folder, pairrank.BradleyTerry().fit(games), games=games)
        page = browser.new_page(offline=True)
        session = page.context.new_cdp_session(page)
        session.send("Performance.enable", {"timeDomain": "threadTicks"})

        def spent() -> float:
            page.evaluate("new Promise(requestAnimationFrame)")
            metrics = session.send("Performance.getMetrics")["metrics"]
            return float(next(m["value"] for m in metrics if m["name"] == "TaskDuration"))

        def median(action: Callable[[int], object]) -> float:
            times = []
            for attempt in range(5):
                before = spent()
                action(attempt)
                times.append(spent() - before)
            return 1000 * statistics.median(times)

        page.goto(path.as_uri())
        return {
            "page, MB": path.stat().st_size / 1e6,
            "open (once), ms": 1000 * spent(),
            "sort, ms": median(lambda k: page.click(f"th[data-key={SORTS[k]}] button")),
            "filter by type, ms": median(lambda k: page.select_option("#type", str(k))),
            "search, ms": median(lambda k: page.fill("#search", f"entity {k}")),
            "calculator, ms": median(lambda k: page.fill("#side-a", games.entities[k])),
        }


def main() -> None:
    chromium = shutil.which("chromium") or sys.exit("No chromium on PATH.")
    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=chromium, args=FLAGS)
        small, large = (measure(browser, size) for size in SIZES)
    print(f"{'entities':20}{SIZES[0]:>9,}{SIZES[1]:>9,}{'ratio':>9}")
    for name, value in small.items():
        print(f"{name:20}{value:9.1f}{large[name]:9.1f}{large[name] / value:9.1f}")


if __name__ == "__main__":
    main()
