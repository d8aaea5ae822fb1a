"""The labelers' agreement with model-labelled opinions, and their speed.

    python benchmarks/labelers.py CASES.jsonl.gz LABELS.csv [--longformer FOLDER]

A hash of the id splits the opinions in two. The rules of `ruling` were written, and its weights
fitted, on the first half. The baselines and the Longformer are trained on the first half too.
With --longformer, a small converted Longformer is trained into FOLDER, unless it is there already.
"""

import argparse
import gzip
import hashlib
import time
from pathlib import Path

import attrs
import numpy as np
import pandas as pd
from sklearn.dummy import DummyClassifier
from sklearn.feature_extraction.text import TfidfVectorizer
from sklearn.linear_model import LogisticRegression
from sklearn.pipeline import make_pipeline

import pairrank
from pairrank_legal.labelers.longformer import LongformerLabeler
from pairrank_legal.labelers.longformer.recipe import Example, Recipe
from pairrank_legal.labelers.opinion import Opinion
from pairrank_legal.labelers.ruling import RulingLabeler, weigh
from pairrank_legal.sources.cap.records import parse_case

TAU = pairrank.Settings().tau
PAPER_OPINIONS = 302_988
DEFENDANT_SHARE = {"defendant": 1.0, "plaintiff": 0.0}
SMALL_LONGFORMER = Recipe(
    base="sentence-transformers/all-MiniLM-L6-v2",
    max_tokens=1024,
    epochs=3,
    batch_size=2,
    learning_rate=1e-4,
)


def halves(cases, labels):
    """The civil opinions with their labels: the first half and the second."""
    with gzip.open(cases) as lines:
        texts = {case.id: case.document for case in map(parse_case, lines)}
    frame = pd.read_csv(labels, dtype={"id": str}).query("civil == 1")
    frame = frame.assign(text=frame["id"].map(texts), outcome=frame["winner"].map(DEFENDANT_SHARE))
    first = np.array([hashlib.sha256(id_.encode()).digest()[0] % 2 == 0 for id_ in frame["id"]])
    return frame[first], frame[~first]


def of_labeler(labeler):
    def predict(frame):
        labels = labeler.label([pairrank.Contest("", [], [], text=text) for text in frame["text"]])
        p_defendant = [0.5 if label.p_a is None else label.p_a for label in labels]
        return np.array(p_defendant), np.array([label.type for label in labels])

    return predict


def of_classifier(make, training):
    clear = training.dropna(subset="outcome")
    outcome = make().fit(clear["text"], clear["outcome"])
    kind = make().fit(training["text"], training["case_type"])
    return lambda frame: (outcome.predict_proba(frame["text"])[:, 1], kind.predict(frame["text"]))


def tf_idf():
    return make_pipeline(
        TfidfVectorizer(sublinear_tf=True, min_df=2, stop_words="english"),
        LogisticRegression(C=10, class_weight="balanced", max_iter=1000),
    )


def small_longformer(training, folder):
    from pairrank_legal.labelers.longformer.training import train_labeler

    examples = [
        Example(row.id, row.text, None if np.isnan(row.outcome) else not row.outcome, row.case_type)
        for row in training.itertuples()
    ]
    start = time.process_time()
    train_labeler(examples, folder, SMALL_LONGFORMER, checkpoint_steps=20)
    print(f"Training took {time.process_time() - start:.0f} s of CPU.")
    return LongformerLabeler(folder)


def score(predict, frame):
    predict(frame[:1])  # loads the weights
    start = time.process_time()
    p, types = predict(frame)
    per_second = len(frame) / max(time.process_time() - start, 1e-6)
    outcome = frame["outcome"].to_numpy()
    clear, decided = ~np.isnan(outcome), np.abs(p - 0.5) > TAU
    right = ((p > 0.5) == (outcome == 1)) & (p != 0.5)
    return {
        "winner": f"{right[clear].sum()}/{clear.sum()}",
        "decided": f"{(clear & decided).sum()}/{clear.sum()}",
        "agrees": f"{(clear & decided & right).sum()}/{(clear & decided).sum()}",
        "log loss": round(-np.log(np.where(outcome == 1, p, 1 - p)[clear]).mean(), 3),
        "mixed, decided": f"{(~clear & decided).sum()}/{(~clear).sum()}",
        "type": f"{(types == frame['case_type'].to_numpy()).sum()}/{len(frame)}",
        "per CPU second": round(per_second, 2),
        "paper, CPU hours": round(PAPER_OPINIONS / per_second / 3600, 1),
    }


def calibration(frame):
    """How often the favoured side won, by confidence. A mixed or unclear ruling counts as half."""
    p, _ = of_labeler(RulingLabeler())(frame)
    share = frame["outcome"].fillna(0.5).to_numpy()
    table = pd.DataFrame({"said": np.maximum(p, 1 - p), "won": np.where(p > 0.5, share, 1 - share)})
    bands = table.groupby(pd.cut(table["said"], [0.5, 0.8, 0.95, 1]), observed=True)
    return bands.mean().assign(opinions=bands.size()).round(3)


def ruling_weights(frame):
    """Logistic weights for the three balances. A mixed or unclear ruling is half a win each."""
    evidence = np.array([attrs.astuple(weigh(Opinion.parse(text))) for text in frame["text"]])
    share = frame["outcome"].fillna(0.5).to_numpy()
    model = LogisticRegression(C=10, fit_intercept=False).fit(
        np.vstack([evidence, evidence]),
        np.repeat([1, 0], len(share)),
        sample_weight=np.concatenate([share, 1 - share]),
    )
    return model.coef_[0].round(1)


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("cases", type=Path)
    parser.add_argument("labels", type=Path)
    parser.add_argument("--longformer", type=Path, metavar="FOLDER")
    arguments = parser.parse_args()
    first, second = halves(arguments.cases, arguments.labels)
    predictors = {
        "ruling": of_labeler(RulingLabeler()),
        "majority": of_classifier(DummyClassifier, first),
        "tf-idf": of_classifier(tf_idf, first),
    }
    if arguments.longformer:
        predictors["longformer"] = of_labeler(small_longformer(first, arguments.longformer))
    rows = {"ruling, first half": score(predictors["ruling"], first)}
    rows |= {name: score(predict, second) for name, predict in predictors.items()}
    table = pd.DataFrame(rows).T
    table["speed / tf-idf"] = table["per CPU second"] / rows["tf-idf"]["per CPU second"]
    print(table.to_string())
    print(f"\nCalibration of ruling on the second half:\n{calibration(second).to_string()}")
    print(f"\nWeights of ruling, refitted on the first half: {ruling_weights(first)}")


if __name__ == "__main__":
    main()
