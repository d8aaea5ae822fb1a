"""Time and memory of the legal plugin, each beside a peer that only parses the same file.

    python benchmarks/legal.py [--table cases_df.csv.gz] [--opinions CASES.jsonl.gz] [--idb-rows N]
                               [--dockets N]

Every job is a process of its own. CPU time includes its workers; memory is its largest process.
Without --opinions, the shards are fed the demo's opinions, which are far shorter than real ones.
"""

import argparse
import gzip
import itertools
import json
import os
import random
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

import attrs

from pairrank_legal.demo import dockets as shapes
from pairrank_legal.demo import write_demo
from pairrank_legal.demo.files import IDB_COLUMNS, idb_row
from pairrank_legal.demo.world import DOCKET_ENDS, invent_lawsuits, invent_world
from pairrank_legal.sources.json_files import json_files, read_records

PAPER_OPINIONS = 302_988
PAIRRANK = "from pairrank.cli import main; main()"
PARSE_TABLE = """
import ast, sys, pandas
pandas.read_csv(sys.argv[1]).attorneys.map(ast.literal_eval)
"""
PARSE_IDB = """
import sys, pandas
columns = ["DISTRICT", "OFFICE", "DOCKET", "FILEDATE", "NOS", "PLT", "DEF", "DISP", "JUDGMENT"]
for _ in pandas.read_csv(sys.argv[1], sep="\\t", dtype=str, usecols=columns, chunksize=100_000):
    pass
"""
PARSE_OPINIONS = """
import gzip, json, sys
for line in gzip.open(sys.argv[1]):
    json.loads(line)
"""
SHARDS = """
import sys
from pathlib import Path
from pairrank import Context, Settings
from pairrank_legal.corpus import read_corpus
from pairrank_legal.labelers.ruling import RulingLabeler
settings = Settings(options={"work_dir": sys.argv[2], "workers": int(sys.argv[3])})
for _ in read_corpus([Path(sys.argv[1])], Context(settings, labeler=RulingLabeler())):
    pass
"""


def measure(title, code, *arguments, peer=None, opinions=None):
    """Run a job, print its line, and return its CPU seconds."""
    start = time.perf_counter()
    with tempfile.TemporaryFile() as log:
        command = [sys.executable, "-c", code, *map(str, arguments)]
        job = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=log)
        _, status, usage = os.wait4(job.pid, 0)
        if status:
            log.seek(0)
            sys.exit(log.read().decode())
    wall, cpu = time.perf_counter() - start, usage.ru_utime + usage.ru_stime
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    line = f"{title:<42} {wall:6.1f} s {cpu:6.1f} s CPU {megabytes:6.0f} MB"
    if peer:
        line += f"  {cpu / peer:5.1f} x peer"
    if opinions:
        minutes = PAPER_OPINIONS * cpu / opinions / 60
        line += f"  {opinions / cpu:.0f} opinions per CPU s, the paper's in {minutes:.0f} CPU min"
    print(line, flush=True)
    return cpu


def whole_job(table, folder):
    peer = measure("peer: parse the table", PARSE_TABLE, table)
    arguments = ["fit", "--plugin", "legal", table, "--out", folder / "out"]
    measure("fit on the table, with its report", PAIRRANK, *arguments, peer=peer)


def linking(demo, rows, folder):
    """The demo's IDB rows, among copies with other dockets and parties."""
    header, *real = zipfile.ZipFile(demo.idb).read("cv88on.txt").decode().splitlines(keepends=True)
    rng, idb = random.Random(0), folder / "cv88on.zip"
    with (
        zipfile.ZipFile(idb, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("cv88on.txt", "w", force_zip64=True) as file,
    ):
        file.write("".join([header, *real]).encode())
        templates = [line.split("\t") for line in real]
        for start in range(len(real), rows, 10_000):
            lines = []
            for cells in rng.choices(templates, k=min(10_000, rows - start)):
                cells[3] = f"{rng.randrange(10**7):07}"
                cells[21:23] = f"P{rng.getrandbits(40):X}", f"D{rng.getrandbits(60):X}"
                lines.append("\t".join(cells))
            file.write("".join(lines).encode())
    peer = measure(f"peer: pandas reads {rows:,} IDB rows", PARSE_IDB, idb)
    arguments = ["fit", "--plugin", "legal", demo.cap, "--idb", idb, "--work-dir", folder / "link"]
    measure("fit on 2,000 cases, linked to them", PAIRRANK, *arguments, peer=peer)


def shards(opinions, count, folder):
    """The same opinions again and again, under new ids."""
    cases = [json.loads(r.data) for file in json_files(opinions) for r in read_records(file)]
    cores = os.cpu_count()
    for size, pools in ((count, (1, cores)), (10 * count, (cores,))):
        corpus = folder / f"{size}.jsonl.gz"
        with gzip.open(corpus, "wt", compresslevel=1) as file:
            for id_ in range(size):
                print(json.dumps(cases[id_ % len(cases)] | {"id": id_}), file=file)
        peer = measure(f"peer: parse {size:,} opinions", PARSE_OPINIONS, corpus)
        for workers in pools:
            arguments = corpus, folder / f"work-{size}-{workers}", workers
            measure(f"shards, {workers} worker(s)", SHARDS, *arguments, peer=peer, opinions=size)
    measure("shards, all found in the work folder", SHARDS, *arguments, peer=peer, opinions=size)


def write_dockets(count, folder):
    """Dockets and their IDB rows, with a firm for every ten and sizes that follow Zipf's law."""
    rng = random.Random(0)
    world = invent_world(rng)

    def word():
        return "".join(rng.choice("bdfgklmnprstvz") + rng.choice("aeiou") for _ in range(4)).title()

    def firm():
        like = rng.choice(world.firms)
        lawyers = tuple(f"{name.split()[0]} {word()}" for name in like.lawyers)
        return attrs.evolve(like, name=f"{word()} & {word()}", lawyers=lawyers)

    firms = [firm() for _ in range(count // 10 + 4)]
    sizes = list(itertools.accumulate(1 / (20 + rank) for rank in range(len(firms))))
    paths = folder / "dockets.jsonl.gz", folder / "dockets-idb.txt"
    with gzip.open(paths[0], "wt", compresslevel=1) as file, paths[1].open("w") as idb:
        print(*IDB_COLUMNS, sep="\t", file=idb)
        for suit in invent_lawsuits(rng, world, count, DOCKET_ENDS):
            sides = {
                side: tuple(rng.choices(firms, cum_weights=sizes, k=len(getattr(suit, side))))
                for side in ("for_plaintiff", "for_defendant")
            }
            suit = attrs.evolve(suit, **sides)
            parties = shapes.listings(rng, suit, firms)
            print(json.dumps(shapes.as_juriscraper(suit, parties)), file=file)
            print(*idb_row(suit), sep="\t", file=idb)
    return paths


def dockets(count, folder):
    records, idb = write_dockets(count, folder)
    peer = measure(f"peer: parse {count:,} dockets", PARSE_OPINIONS, records)
    arguments = ["fit", "--plugin", "legal", records, "--idb", idb, "--work-dir", folder / "work"]
    measure("fit on them, linked to the IDB", PAIRRANK, *arguments, peer=peer)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--table", type=Path, help="the authors' case table")
    parser.add_argument("--opinions", type=Path, help="CAP cases of district courts")
    parser.add_argument("--count", type=int, default=2000, help="opinions in the smaller corpus")
    parser.add_argument("--idb-rows", type=int, default=10_000_000)
    parser.add_argument("--dockets", type=int, default=20_000)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        demo = write_demo(folder / "demo")
        if options.table:
            whole_job(options.table, folder)
        if options.idb_rows:
            linking(demo, options.idb_rows, folder)
        if options.count:
            shards(options.opinions or demo.cap, options.count, folder)
        if options.dockets:
            dockets(options.dockets, folder)


if __name__ == "__main__":
    main()
