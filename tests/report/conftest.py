import shutil

import numpy as np
import pandas as pd
import pytest

import pairrank

CHROMIUM_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


@pytest.fixture(scope="session")
def awkward_names():
    return [
        "</script><script>alert(1)</script>",
        "[red]",
        "$x^$",
        "=1+1",
        "{{ 7*7 }}",
        "Ñandú 東京",
    ]


@pytest.fixture(scope="session")
def frame(awkward_names):
    """Games with draws, two types and awkward names. One entity stops playing early."""
    games = pairrank.simulate(1200, 24, types={"<b>cup": (1, 0.2, 1), "league": (2, 1.0, 0.85)})
    table = games.games.to_frame().drop(columns="id")
    best_first = games.scores.sort_values(ascending=False).index
    names = dict(zip(best_first, [*awkward_names, "retired", "league only"], strict=False))
    table[["a", "b"]] = table[["a", "b"]].replace(names)
    table.loc[::7, "outcome"] = 0.5

    def playing(name):
        return table[["a", "b"]].eq(name).any(axis=1)

    gone = playing("retired") & (np.arange(len(table)) > 300)
    return pd.DataFrame(table[~gone & ~(playing("league only") & (table["type"] != "league"))])


# Playwright holds an event loop while it runs, which other modules' tests must not inherit.
@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        pytest.skip("no chromium on PATH")
    playwright = pytest.importorskip("playwright.sync_api")
    with playwright.sync_playwright() as driver:
        started = driver.chromium.launch(executable_path=chromium, args=CHROMIUM_FLAGS)
        yield started
        started.close()


@pytest.fixture
def visit(browser):
    """Open a report offline. A script error, a dialog or any other request fails the test."""
    context, faults = browser.new_context(offline=True), []

    def visit(path, width=1100):
        page, address = context.new_page(), path.as_uri()
        page.set_viewport_size({"width": width, "height": 800})
        page.on("pageerror", faults.append)
        page.on("dialog", lambda dialog: (faults.append(dialog), dialog.dismiss()))
        page.on("request", lambda r: r.url.startswith((address, "data:")) or faults.append(r.url))
        page.goto(address)
        return page

    yield visit
    context.close()
    assert not faults
