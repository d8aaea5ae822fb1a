"""The figures of docs/money-and-time.md.

python benchmarks/money_and_time.py coverage [SHEETS]   generated sheets with known truth
python benchmarks/money_and_time.py new-york FOLDER     the city's two exports
python benchmarks/money_and_time.py speed [MATTERS]     all measures against wins alone
"""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
import time
import warnings
from collections import defaultdict
from pathlib import Path

import numpy as np
import pandas as pd

import pairrank
from pairrank_legal.demo.matters import invent_matters, true_ratios

#: Matters, panel firms and opposing firms, and the share of the sheets that are of this size.
SIZES = ((300, 12, 60, 1.0), (2400, 12, 60, 1.0), (6000, 150, 600, 0.1))
OF_MEASURES = ["Date Opened", "Severity", "Demand", "Current Reserve"]
OF_MEASURES += ["Indemnity Paid", "Defense Fees"]


def sheet_of(matters: list) -> pd.DataFrame:
    return pd.DataFrame([matter.row for matter in matters]).astype(str)


def panel_of(sheet: pd.DataFrame) -> pairrank.Panel:
    # Wins by Elo take no time, and the measures do not depend on them.
    return pairrank.prepare(sheet, "legal", model="elo", resolver="exact").fit().panel


def coverage(sheets: str = "30") -> None:
    """How often intervals hold the truth; and how often they miss 1 once firms are shuffled."""
    for count, firms, opponents, share in SIZES:
        covered = defaultdict(list)
        flagged = defaultdict(list)
        runs = max(round(int(sheets) * share), 1)
        for seed in range(runs):
            matters = invent_matters(count, 100 + seed, panel=firms, opponents=opponents)
            sheet = sheet_of(matters)
            panel = panel_of(sheet)
            for measure, truth in true_ratios(matters).items():
                rows = panel.ranking(measure, "a")
                true = np.array([truth[f"{name} LLP"] for name in rows["entity"]])
                covered[measure] += list((rows["ratio_low"] <= true) & (true <= rows["ratio_high"]))
            if seed % 4 == 0:
                shuffled = np.random.default_rng(seed).permutation(sheet["Panel Firm"])
                panel = panel_of(sheet.assign(**{"Panel Firm": shuffled}))
                for measure in panel.measures:
                    rows = panel.ranking(measure, "a")
                    flagged[measure] += list((rows["ratio_low"] > 1) | (rows["ratio_high"] < 1))
        print(f"{runs} sheets of {count:,} matters and {firms} firms")
        for measure, hits in covered.items():
            print(
                f"  {measure}: {np.mean(hits):.1%} of {len(hits):,} covered; shuffled, "
                f"{sum(flagged[measure])} of {len(flagged[measure]):,} differ from 1",
                flush=True,
            )


def new_york(folder: str) -> None:
    """Held-out density and halves in each export; and the earlier one's forecast of the later."""
    paths = [Path(folder, f"nyc_{years}.xlsx") for years in ("2017_2021", "2018_2022")]
    earlier, later = (pairrank.prepare(path, "legal") for path in paths)
    for path, dataset in zip(paths, (earlier, later), strict=True):
        for measure in ("paid", "days"):
            found = dataset.with_settings(measure=measure).compare_measure()
            print(f"{path.name}, {measure}: {found.verdict}")
    panel = earlier.fit().panel
    then = _by_docket(panel.contests).assign(
        p=panel.predict(panel.contests)["p_ends_in_a_year"].to_numpy()
    )
    both = then[then["open"] == 1].merge(_by_docket(later.measured), on=["docket", "court"])
    closed = (both["open_y"] == 0) & (both["days_y"] <= both["days_x"] + 365)
    print(
        f"Of {len(both):,} open matters that both exports have, {closed.mean():.1%} closed within "
        f"a year; the forecast was {both['p'].mean():.1%}."
    )


def _by_docket(games: pairrank.Games) -> pd.DataFrame:
    table = pd.DataFrame({n: games.attributes[n] for n in ("docket", "court", "open", "days")})
    return table.assign(docket=table["docket"].where(table["docket"] != "", str(id(games))))


def speed(count: str = "100000") -> None:
    """The whole command, on one sheet with and without its columns of money and time."""
    sheet = sheet_of(invent_matters(int(count), panel=200, opponents=3000))
    with tempfile.TemporaryDirectory() as folder:
        for name, table in (("wins", sheet.drop(columns=OF_MEASURES)), ("all measures", sheet)):
            path = Path(folder, "matters.csv")
            table.to_csv(path, index=False)
            command = [sys.executable, "-m", "pairrank", "fit", "--plugin", "legal", str(path)]
            start = time.perf_counter()
            process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
            _, status, usage = os.wait4(process.pid, 0)
            if status:
                raise SystemExit(f"The fit of {name} failed.")
            print(
                f"{name}: {time.perf_counter() - start:.1f} s, "
                f"{usage.ru_utime + usage.ru_stime:.1f} s of CPU, {usage.ru_maxrss / 1e6:.2f} GB"
            )


if __name__ == "__main__":
    warnings.simplefilter("ignore", pairrank.DataWarning)
    parts = {"coverage": coverage, "new-york": new_york, "speed": speed}
    if len(sys.argv) < 2 or sys.argv[1] not in parts:
        raise SystemExit(__doc__)
    parts[sys.argv[1]](*sys.argv[2:])
