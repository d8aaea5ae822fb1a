"""Writing the invented cases as CAP volumes, dockets, an IDB file, a case table and lists."""

from __future__ import annotations

import csv
import io
import itertools
import json
import zipfile
from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path
from random import Random

import attrs

from pairrank import atomic_path
from pairrank_legal.demo import dockets
from pairrank_legal.demo.appeals import appellate_strengths, invent_appeals
from pairrank_legal.demo.matters import invent_matters
from pairrank_legal.demo.reporter import Appearance, appearances, cap_record
from pairrank_legal.demo.world import DOCKET_ENDS, Counsel, Lawsuit, invent_lawsuits, invent_world
from pairrank_legal.records.districts import district_code

VOLUME_CASES = 500
IDB_COLUMNS = """
    CIRCUIT DISTRICT OFFICE DOCKET ORIGIN FILEDATE FDATEUSE JURIS NOS TITL SECTION SUBSECT
    RESIDENC JURY CLASSACT DEMANDED FILEJUDG FILEMAG COUNTY ARBIT MDLDOCK PLT DEF TRANSDAT
    TRANSOFF TRANSDOC TRANSORG TERMDATE TDATEUSE TRCLACT TERMJUDG TERMMAG PROCPROG DISP NOJ
    AMTREC JUDGMENT DJOINED PRETRIAL TRIBEGAN TRIALEND TRMARB PROSE IFP STATUSCD TAPEYEAR
    """.split()  # noqa: SIM905


@attrs.frozen
class DemoFiles:
    """Where everything was written. ``truth`` lists each firm with its true strength."""

    cap: Path
    idb: Path
    table: Path
    lists: tuple[Path, ...]
    truth: Path
    dockets: Path
    appeals: Path
    truth_on_appeal: Path
    matters: Path


def write_matters(folder: Path, count: int = 2000, seed: int = 0) -> Path:
    """Write an insurer's matter sheet, whose firms are not those of the courts' records."""
    path = folder / "matters.csv"
    _write_csv(path, [matter.row for matter in invent_matters(count, seed)])
    return path


def write_demo(folder: Path, cases: int = 2000, seed: int = 0) -> DemoFiles:
    """Fill a folder, with a docket and an appeal to two opinions.

    The same arguments give the same bytes.
    """
    rng = Random(seed)
    world = invent_world(rng)
    firms = world.firms
    suits = [(suit, appearances(rng, suit)) for suit in invent_lawsuits(rng, world, cases)]
    files = DemoFiles(
        cap=folder / "cap",
        idb=folder / "idb.zip",
        table=folder / "cases.csv",
        lists=tuple(folder / f"fictional-{name}.csv" for name in ("prestige", "revenue", "top")),
        truth=folder / "truth.csv",
        dockets=folder / "dockets",
        appeals=folder / "appeals",
        truth_on_appeal=folder / "truth-on-appeal.csv",
        matters=write_matters(folder, cases, seed),
    )
    for volume, start in enumerate(range(0, cases, VOLUME_CASES), 1):
        members = {
            f"json/{page:04}-01.json": json.dumps(cap_record(rng, *entry))
            for page, entry in enumerate(suits[start : start + VOLUME_CASES], 1)
        }
        _write_zip(files.cap / f"{volume}.zip", members)
    civil = [(suit, counsel) for suit, counsel in suits if suit.end != "criminal"]
    last = {(suit.number, suit.filed): suit for suit, _ in civil}
    clerk = Random(f"dockets {seed}")
    unpublished = list(invent_lawsuits(clerk, world, cases // 2, DOCKET_ENDS, after=cases))
    _write_dockets(files.dockets, clerk, unpublished, firms)
    rows = itertools.chain(
        [IDB_COLUMNS], *(_idb_rows(rng, suit) for suit in last.values()), map(idb_row, unpublished)
    )
    _write_zip(files.idb, {"cv88on.txt": "".join("\t".join(row) + "\r\n" for row in rows)})
    _write_csv(files.table, [_table_row(rng, *entry) for entry in civil])
    for path, listing in zip(files.lists, _prestige_lists(rng, firms), strict=True):
        _write_csv(path, listing)
    on_appeal = appellate_strengths(firms, seed)
    appeals = invent_appeals(Random(f"appeals {seed}"), on_appeal, cases // 2)
    _write_zip(files.appeals / "1.zip", {f"json/{a['id']}.json": json.dumps(a) for a in appeals})
    for path, level in ((files.truth, firms), (files.truth_on_appeal, on_appeal)):
        _write_csv(path, [{"firm": f.name, "strength": round(f.strength, 4)} for f in level])
    return files


def idb_row(suit: Lawsuit) -> list[str]:
    """The lawsuit's row in the IDB."""
    nature, disposition, judgment = dockets.idb_codes(suit)
    row = dict.fromkeys(IDB_COLUMNS, "-8") | {
        "DISTRICT": district_code(suit.court.district) or "",
        "OFFICE": str(suit.office),
        "DOCKET": f"{suit.filed:%y}{suit.number:05}",
        "FILEDATE": f"{suit.filed:%m/%d/%Y}",
        "TERMDATE": "01/01/1900" if suit.end == "open" else f"{suit.decided:%m/%d/%Y}",
        "NOS": str(nature),
        "PLT": _clerk_name(suit.plaintiff),
        "DEF": _clerk_name(suit.defendant),
        "DISP": str(disposition),
        "JUDGMENT": str(judgment),
    }
    return list(row.values())


def _idb_rows(rng: Random, suit: Lawsuit) -> list[list[str]]:
    """Half of the opinions are on file, and some share their number with one in another office."""
    if rng.random() < 0.5:
        return []
    row = dict(zip(IDB_COLUMNS, idb_row(suit), strict=True))
    if suit.end == "judgment" and rng.random() >= 0.7:
        row |= {"DISP": "14", "JUDGMENT": "0"}
    rows = [row]
    if rng.random() < 0.1:
        rows.append(row | {"OFFICE": "4", "PLT": "ROE", "DEF": "DOE, ET AL", "JUDGMENT": "1"})
    return [list(row.values()) for row in rows]


def _write_dockets(folder: Path, rng: Random, suits: list[Lawsuit], firms: list[Counsel]) -> None:
    """A quarter of the lawsuits in each shape."""
    listed = [(suit, dockets.listings(rng, suit, firms)) for suit in suits]
    shapes = {
        "juriscraper": dockets.as_juriscraper,
        "internet-archive": dockets.as_archived,
        "scales": dockets.as_scales,
    }
    for start, (name, shape) in enumerate(shapes.items()):
        members = {f"{s.id}.json": json.dumps(shape(s, parties)) for s, parties in listed[start::4]}
        _write_zip(folder / f"{name}.zip", members)
    results = defaultdict(list)
    for suit, parties in listed[3::4]:
        for endpoint, value in dockets.as_api_objects(suit, parties):
            results[endpoint].append(value)
    pages = {
        f"{endpoint}.json": json.dumps({"count": len(values), "next": None, "results": values})
        for endpoint, values in results.items()
    }
    _write_zip(folder / "courtlistener.zip", pages)


def _clerk_name(party: str) -> str:
    if party.startswith("United States"):
        return "USA"
    return (party if party.endswith(".") else party.split()[-1]).upper()[:30]


def _table_row(rng: Random, suit: Lawsuit, counsel: list[Appearance]) -> dict[str, object]:
    """The case as the authors' table would hold it, with a classifier's doubt about the winner."""
    doubt = rng.uniform(0.01, 0.19) if suit.end == "judgment" else rng.uniform(0.25, 0.5)
    return {
        "ID": suit.id,
        "predict_proba": round(doubt if suit.defendant_wins else 1 - doubt, 4),
        "label": suit.type,
        "decision_date": suit.decided,
        "attorneys": [entry.line for entry in counsel],
        "extracted_roles": [entry.role for entry in counsel],
        "extracted_firms": [[entry.firm.lower()] if entry.firm else [] for entry in counsel],
    }


def _prestige_lists(rng: Random, firms: list[Counsel]) -> list[list[dict[str, object]]]:
    """Three lists in the styles of Vault, ALM and Embroker. They reward size more than wins."""

    def standing(count: int) -> list[tuple[float, Counsel]]:
        rated = [(f.size + 0.1 * f.strength + rng.gauss(0, 0.25), f) for f in firms]
        return sorted(rated, key=lambda pair: -pair[0])[:count]

    scores = [(round(5 + value, 1), firm) for value, firm in standing(36)]
    ranks = [1 + sum(other > score for other, _ in scores) for score, _ in scores]
    return [
        [
            {"rank": f"#{rank}", "firm": firm.name + firm.suffix, "score": score}
            for rank, (score, firm) in zip(ranks, scores, strict=True)
        ],
        [
            {"rank": rank, "firm": firm.name, "revenue": f"${round(value * 1e5) * 10_000:,}"}
            for rank, (value, firm) in enumerate(standing(32), 1)
        ],
        [
            {"rank": rank, "firm": firm.name.replace(",", "") + firm.suffix}
            for rank, (_, firm) in enumerate(standing(28), 1)
        ],
    ]


def _write_zip(path: Path, members: Mapping[str, str]) -> None:
    with atomic_path(path) as partial, zipfile.ZipFile(partial, "w") as archive:
        for name, text in members.items():
            archive.writestr(zipfile.ZipInfo(name), text, zipfile.ZIP_DEFLATED)


def _write_csv(path: Path, rows: Sequence[Mapping[str, object]]) -> None:
    text = io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]), lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    with atomic_path(path) as partial:
        partial.write_bytes(text.getvalue().encode())
