"""The default against the paper's protocol on the public case table, at several cut dates.

    python benchmarks/cuts.py cases_df.csv.gz

All are scored on the same cases: later ones where the authors found firms on both sides.
"""

import sys
import warnings

import pandas as pd
from sklearn.metrics import log_loss, roc_auc_score

import pairrank
from pairrank.pipeline.predicting import predict_files

CUTS = ["2015-01-01", "2015-09-18", "2016-09-18", "2017-03-01"]


def main(path):
    warnings.simplefilter("ignore", pairrank.DataWarning)
    published = pairrank.prepare(path, plugin="legal", resolver="published")
    datasets = {
        "paper's protocol": published.with_settings(preset="paper"),
        "default, authors' firms": published,
        "default": pairrank.prepare(path, plugin="legal"),
    }
    cases = published.lineups.to_frame().set_index("id")
    rows = []
    for cut in CUTS:
        earlier, later = cases[cases["date"] <= cut], cases[cases["date"] > cut]
        forecasts = {"base rate": later["type"].map(earlier.groupby("type")["outcome"].mean())}
        for name, dataset in datasets.items():
            fit = dataset.with_settings(until=cut).fit()
            forecasts[name] = predict_files(fit, path)[0].set_index("id")["p_a"][later.index]
        won = later["outcome"]
        scores = {
            n: f"{log_loss(won, p):.4f}, {roc_auc_score(won, p):.3f}" for n, p in forecasts.items()
        }
        rows.append({"trained up to": cut, "cases": len(later), **scores})
    print(pd.DataFrame(rows).to_string(index=False))


if __name__ == "__main__":
    main(sys.argv[1])
