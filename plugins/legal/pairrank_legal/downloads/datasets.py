"""The public files that pairrank can fetch: the authors' table, CAP's volumes and the IDB."""

from __future__ import annotations

import hashlib
import json
import re
import tempfile
import warnings
import zipfile
from pathlib import Path

import attrs

from pairrank import DataWarning, Progress, SettingError, cache_folder, unknown_name
from pairrank_legal.downloads.transfer import DownloadError, fetch, look_at
from pairrank_legal.records.districts import state_codes

IDB_PAGE = "https://www.fjc.gov/research/idb"
#: The FJC has published its file under each name, and may leave an old one up beside the new.
_IDB_NAMES = ("cv88on.zip", "cv88on_0.zip")
_SAFE_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9._-]*")
_RANGE = re.compile(r"(\d+)-(\d+)")


@attrs.frozen
class PinnedFile:
    """A file whose content is fixed by its hash."""

    url: str
    filename: str
    sha256: str

    def fault(self, path: Path) -> str | None:
        """What is wrong with a copy, if anything."""
        with path.open("rb") as file:
            found = hashlib.file_digest(file, "sha256").hexdigest()
        return None if found == self.sha256 else f"its SHA-256 is {found}, not {self.sha256}"


DATASETS = {
    "mojon2024": PinnedFile(
        "https://raw.githubusercontent.com/mojona/law_firm_ranking/"
        "80c8506154d8265267b438279aae4fa5ccc509da/data/cases_df.csv.gz",
        "cases_df.csv.gz",
        "9f5a1a96d7bde71db4d5f07f1921ecc2c31c1f19d533f4c50f7836fa18150cdd",
    )
}


def fetch_dataset(name: str, url: str | None, progress: Progress) -> Path:
    """The data set's file in the user's cache, downloaded unless a true copy is there."""
    if name not in DATASETS:
        raise unknown_name("data set", name, DATASETS)
    pinned = DATASETS[name]
    target = cache_folder() / "legal" / name / pinned.filename
    if not target.is_file() or pinned.fault(target):
        try:
            fetch(url or pinned.url, target, progress, pinned.fault)
        except DownloadError as error:
            raise DownloadError(
                f"{error}\nTo get it by hand, download\n  {pinned.url}\non any machine and save "
                f"it as\n  {target}\nor give its path in place of --dataset {name}."
            ) from None
    return target


def state_reporters(base_url: str, state: str) -> dict[str, str]:
    """The short name and title of each reporter that prints a state's cases."""
    names = {name: name for name in state_codes()} | {c: n for n, c in state_codes().items()}
    wanted = {name.lower(): full for name, full in names.items()}.get(state.strip().lower())
    if wanted is None:
        raise unknown_name("state", state, state_codes())
    url = f"{base_url.rstrip('/')}/ReportersMetadata.json"
    try:
        found = {
            str(r["slug"]): " ".join(str(r.get("full_name") or r["slug"]).split())
            for r in json.loads(_listing(url))
            if any(place.get("name_long") == wanted for place in r.get("jurisdictions") or ())
        }
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
        raise DownloadError(f"{url} is not a list of reporters.") from None
    if not found:
        raise DownloadError(f"{url} lists no reporter for {wanted}.")
    return dict(sorted(found.items()))


def _listing(url: str) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        listing = Path(folder, "listing.json")
        fetch(url, listing, Progress(), lambda path: None)
        return listing.read_bytes()


def list_volumes(base_url: str, reporter: str) -> list[str]:
    """The names of a reporter's volumes, as its ``VolumesMetadata.json`` gives them."""
    if not _SAFE_NAME.fullmatch(reporter):
        raise SettingError(f"{reporter!r} is not a reporter's short name, such as f-supp-3d.")
    url = f"{base_url.rstrip('/')}/{reporter}/VolumesMetadata.json"
    try:
        volumes = json.loads(_listing(url))
        names = [str(v.get("volume_folder") or v["volume_number"]) for v in volumes]
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
        raise DownloadError(f"{url} is not a list of volumes.") from None
    for name in names:
        # The name becomes a path on this machine.
        if not _SAFE_NAME.fullmatch(name):
            raise DownloadError(f"{url} lists a volume with the unusable name {name[:40]!r}.")
    return sorted(set(names), key=lambda name: (_number(name), name))


def choose_volumes(names: list[str], choice: str | None) -> list[str]:
    """Those that a choice such as ``1-10,15`` names. Volume 7 includes a second part, ``7-2``."""
    if choice is None:
        return names
    chosen: set[str] = set()
    for piece in choice.replace(" ", "").split(","):
        span = _RANGE.fullmatch(f"{piece}-{piece}" if piece.isdecimal() else piece)
        low, high = (int(span[1]), int(span[2])) if span else (1, 0)
        found = {name for name in names if name == piece or low <= _number(name) <= high}
        if not found:
            have = f"They run from {names[0]} to {names[-1]}." if names else "There are none."
            raise SettingError(f"--volumes: no volume matches {piece!r}. {have}")
        chosen |= found
    return [name for name in names if name in chosen]


def fetch_zip(url: str, target: Path, progress: Progress) -> bool:
    """Download an archive unless it is there already. Returns whether it was downloaded."""
    if zipfile.is_zipfile(target):
        return False
    fetch(url, target, progress, lambda path: None if zipfile.is_zipfile(path) else "not a zip")
    return True


def fetch_idb(url: str, target: Path, progress: Progress) -> str | None:
    """Download the IDB unless it is there already. Returns the address that it came from.

    An address that ends in either of the FJC's names stands for both, and the newer file is taken.
    """
    if zipfile.is_zipfile(target):
        return None
    folder, _, name = url.rpartition("/")
    try:
        if name in _IDB_NAMES:
            url = _newest_zip([f"{folder}/{name}" for name in _IDB_NAMES])
        fetch_zip(url, target, progress)
    except DownloadError as error:
        raise DownloadError(
            f"{error}\nRun the command again to go on. If the file has moved, find the cumulative "
            f"file of civil cases since 1988 at\n  {IDB_PAGE}\nand give its address with --idb-url."
        ) from None
    return url


def _newest_zip(urls: list[str]) -> str:
    offers, failures = [], []
    for url in urls:
        try:
            offers.append(look_at(url))
        except DownloadError as error:
            failures.append(error)
    # A site may answer for a missing file with a page of its own.
    zips = [offer for offer in offers if offer.start.startswith(b"PK")]
    if not zips:
        causes = [*map(str, failures), *(f"{offer.url} is not a zip." for offer in offers)]
        raise DownloadError("\n".join(causes))
    for failure in failures:
        if not failure.absent:
            warnings.warn(f"{failure} It may be the newer file.", DataWarning, stacklevel=2)
    # The file only grows, so without dates the larger is the newer.
    dated = all(offer.modified for offer in zips)
    return max(zips, key=lambda offer: (offer.modified * dated, offer.size)).url


def _number(volume: str) -> int:
    digits = re.match(r"\d{1,9}", volume)
    return int(digits[0]) if digits else -1
