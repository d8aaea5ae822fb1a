"""How far the reading of appeals agrees with the model-labelled opinions.

    PAIRRANK_TEST_DATA=... python benchmarks/appeals_reading.py [--half development|held-out]

The rules were written on the development half and on opinions without labels, and mended on the
other half. Neither half is unseen.
"""

import argparse
import gzip
import json
import os
import random
import re
from collections import Counter
from pathlib import Path

from rapidfuzz import fuzz

from pairrank_legal.appeals.disposition import read_disposition
from pairrank_legal.appeals.sides import counsel_on_appeal
from pairrank_legal.records.civil import is_civil
from pairrank_legal.sources.cap.records import parse_case

FILLER = r"\b(?:the|law|offices?|of|firm|group|and|us|l\.?l\.?[pc]|p\.? ?(?:l\.?l\.?)?[cas]|ltd)\b"


def labelled(folder, half):
    lines = (folder / "legal/labels/appeals.jsonl").read_text(encoding="utf-8").splitlines()
    labels = {str(label["id"]): label for label in map(json.loads, lines)}
    ids = sorted(labels, key=int)
    random.Random(27).shuffle(ids)
    chosen = {"held-out": ids[:55], "development": ids[55:], "both": ids}[half]
    with gzip.open(folder / "legal/cap/appeals.jsonl.gz") as file:
        return [(case, labels[case.id]) for case in map(parse_case, file) if case.id in chosen]


def is_among(firm, mentions):
    def letters(name):
        return re.sub(r"[^a-z]", "", re.sub(FILLER, "", name.lower()))

    return any(fuzz.ratio(letters(firm), letters(m.name)) >= 90 for m in mentions)


def measure(pairs, show=False):
    count = Counter()

    def tally(what, holds, case, detail=""):
        count[what, bool(holds)] += 1
        if show and holds == (what == "firms on the other side"):
            print(case.id, what, detail)

    for case, label in pairs:
        tally("civil or criminal agrees", is_civil(case) == label["civil"], case)
        if not label["civil"]:
            continue
        result = read_disposition(case.document).result
        detail = f"{label['result']}, read as {result}"
        decided = result in ("affirmed", "reversed", "mixed")
        if label["result"] in ("affirmed", "reversed"):
            tally("clear results decided", decided, case, detail)
            if decided:
                tally("of those, agreeing", result == label["result"], case, detail)
        elif label["result"] == "mixed" and not label["cross_appeal"]:
            tally("mixed results read as mixed", result == "mixed", case, detail)
        else:
            tally("others without an outright winner", result not in ("affirmed", "reversed"), case)
        counsel = counsel_on_appeal(case)
        sides = {"appellant_firms": counsel.appellants, "appellee_firms": counsel.appellees}
        for (key, own), other in zip(sides.items(), reversed(sides.values()), strict=True):
            for firm in label[key]:
                tally("firms on their side", is_among(firm, own), case, firm)
                wrong = is_among(firm, other) and not is_among(firm, own)
                tally("firms on the other side", wrong, case, firm)
    names = dict.fromkeys(what for what, _ in count)
    return {what: (count[what, True], count[what, True] + count[what, False]) for what in names}


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--half", choices=["development", "held-out", "both"], default="both")
    parser.add_argument("--show", action="store_true", help="List the disagreements.")
    arguments = parser.parse_args()
    pairs = labelled(Path(os.environ["PAIRRANK_TEST_DATA"]), arguments.half)
    for what, (hits, total) in measure(pairs, arguments.show).items():
        print(f"{what}: {hits} of {total} ({hits / total:.0%})")
