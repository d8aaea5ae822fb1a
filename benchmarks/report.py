"""How the report's page slows as the ranking grows, in the chromium on PATH.

    python benchmarks/report.py [MODEL]

MODEL is a saved fit to measure as well, such as that of the public case table.
Each figure is the page's own processor time, with layout, as the median of five tries.
"""

from __future__ import annotations

import shutil
import statistics
import sys
import tempfile
from collections.abc import Callable
from urllib.parse import urlencode

from playwright.sync_api import Browser, sync_playwright

import pairrank
from pairrank.report import write_report

SIZES = ((3_000, 500), (120_000, 40_000))
SORTS = ("name", "games", "name", "won", "name")
FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


def measure(browser: Browser, fit: pairrank.Fit) -> dict[str, float]:
    names = list(fit.ranking(intervals=False).nlargest(5, "games")["entity"])
    with tempfile.TemporaryDirectory() as folder:
        path = write_report(folder, fit)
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

        def open_profile(attempt: int) -> None:
            page.evaluate(
                "hash => { location.hash = hash; }", urlencode({"profile": names[attempt]})
            )
            page.wait_for_function("name => document.title.startsWith(name)", arg=names[attempt])

        page.goto(f"{path.as_uri()}#{urlencode({'b': fit.entities[-1]})}")
        return {
            "page, MB": path.stat().st_size / 1e6,
            "open (once), ms": 1000 * spent(),
            "sort, ms": median(lambda k: page.click(f"th[data-key={SORTS[k]}] button")),
            "filter by type, ms": median(lambda k: page.select_option("#type", index=k + 1)),
            "search, ms": median(lambda k: page.fill("#search", names[k])),
            "calculator, ms": median(lambda k: page.fill("#side-a", names[k])),
            "open a profile, ms": median(open_profile),
        }


def main() -> None:
    chromium = shutil.which("chromium") or sys.exit("No chromium on PATH.")
    model = pairrank.BradleyTerry()
    fits = {f"{size[1]:,}": model.fit(pairrank.simulate(*size).games) for size in SIZES}
    if sys.argv[1:]:
        fits["MODEL"] = pairrank.load(sys.argv[1])
    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=chromium, args=FLAGS)
        results = [measure(browser, fit) for fit in fits.values()]
    print(f"{'entities':20}{''.join(f'{name:>9}' for name in fits)}{'ratio':>9}")
    for name, value in results[0].items():
        figures = [*(result[name] for result in results), results[1][name] / value]
        print(f"{name:20}{''.join(f'{figure:9.1f}' for figure in figures)}")


if __name__ == "__main__":
    main()
