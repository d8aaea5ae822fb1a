"""Legal forecasts on the public case table, trained up to each of several dates.

    python benchmarks/cuts.py cases_df.csv.gz [DATE ...]

All are scored on the same cases: later ones where the authors found firms on both sides.
"""

import sys
import tempfile
import warnings
from pathlib import Path

import pandas as pd
from sklearn.metrics import log_loss, roc_auc_score

import pairrank
from pairrank.pipeline.predicting import predict_files

CUTS = ["2015-01-01", "2015-09-18", "2016-09-18", "2017-03-01"]


def fits(published, default, cut):
    published, default = published.with_settings(until=cut), default.with_settings(until=cut)
    yield "the paper's protocol", published.with_settings(preset="paper").fit()
    yield "--no-context --resolver published", published.with_settings(context=False).fit()
    yield "--no-context", default.with_settings(context=False).fit()
    yield "no names", default.fit(model=default.model().without_names())
    yield "the default", default.fit()


def main(path, *cuts):
    warnings.simplefilter("ignore", pairrank.DataWarning)
    published = pairrank.prepare(path, plugin="legal", resolver="published")
    default = pairrank.prepare(path, plugin="legal")
    cases = published.lineups.to_frame().set_index("id")
    table, columns = pd.read_csv(path, dtype=str), {}
    for cut in cuts or CUTS:
        earlier, later = cases[cases["date"] <= cut], cases[cases["date"] > cut]
        forecasts = {"base rate": later["type"].map(earlier.groupby("type")["outcome"].mean())}
        with tempfile.TemporaryDirectory() as folder:
            held_out = Path(folder) / "later.csv"
            table[table["ID"].isin(later.index)].to_csv(held_out, index=False)
            for name, fit in fits(published, default, cut):
                found = predict_files(fit, held_out)[0]
                forecasts[name] = found.set_index("id")["p_a"][later.index]
        won = later["outcome"]
        columns[f"{cut} ({len(later):,})"] = {
            n: f"{log_loss(won, p):.4f}, {roc_auc_score(won, p):.4f}" for n, p in forecasts.items()
        }
    print(pd.DataFrame(columns).to_string())


if __name__ == "__main__":
    main(*sys.argv[1:])
