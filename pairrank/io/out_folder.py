"""`OutFolder`: a folder of results that replaces its own files, and nobody else's."""

from __future__ import annotations

import errno
import hashlib
import json
import os
import shutil
import tempfile
import time
import warnings
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path, PurePosixPath

from pairrank.base.atomic import partial_files, replace_together, write_text
from pairrank.base.errors import DataWarning, SettingError
from pairrank.base.locking import locked

#: Lists what was written into the folder: by kind of run, each file's name and digests.
MANIFEST = ".pairrank.json"
_FORMAT = "pairrank-outputs"
_STAGING, _PARTIAL = ".pairrank-", ".partial"
# A single file has no lock, so only its age shows that nobody is writing an unfinished version.
_ABANDONED_SECONDS = 3600
_INPUT, _EDITED, _FOREIGN = "is an input of this run", "was edited", "may be a file of your own"

Digests = dict[str, list[str]]


class OutFolder:
    """The folder of a command's ``--out``. Make it before the long work, which it may refuse.

    A file in it is replaced or removed only if an earlier run of the same kind wrote it, nobody
    has changed it since, and this run does not read it. Runs write one at a time, and clear what a
    killed one left.

    Parameters
    ----------
    path
        The folder. It is made when there is something to write.
    kind
        Runs of one kind replace each other's files.
    names
        The files that the run is sure to write. One that may not be replaced is an error now. Any
        other such file is kept, with a warning, and the new one goes beside it as ``NAME.new.EXT``.
    inputs
        The files that the run reads.
    recognise
        For folders older than the list of their files: given the folder, it names the files that
        such a run wrote and that are unchanged.
    lasting
        Files of an earlier run that stay if this one does not write them.

    Raises
    ------
    SettingError
        If one of ``names`` may not be replaced.

    Examples
    --------
    >>> folder = pairrank.OutFolder("study", "study", ["summary.txt"], inputs=["games.csv"])
    >>> with folder.writing() as staging:
    ...     _ = (staging / "summary.txt").write_text("Ash leads.")
    """

    def __init__(
        self,
        path: str | os.PathLike[str],
        kind: str,
        names: Iterable[str] = (),
        *,
        inputs: Iterable[str | os.PathLike[str]] = (),
        recognise: Callable[[Path], Iterable[str]] = lambda folder: (),
        lasting: Collection[str] = (),
    ) -> None:
        self.path, self._kind, self._recognise = Path(path), kind, recognise
        self._inputs = [Path(file) for file in inputs]
        self._names, self._lasting = list(names), lasting
        self._held_since: dict[str, Digests] | None = None
        _require_writable_folder(self.path)
        written = self._written()
        for name in self._names:
            # Another run may have replaced the file since the list was read.
            if self._protection(name, written) and (
                reason := self._protection(name, self._written())
            ):
                raise SettingError(
                    f"{self.path / name} {reason}, and --out would overwrite it. "
                    "Move or rename it, or name another folder."
                )
            _require_writable(self.path / name)

    def holds_users(self, name: str) -> bool:
        """Whether a file of this name is there, is the user's work, and is not read by this run."""
        return self._protection(name, self._written()) in (_EDITED, _FOREIGN)

    @contextmanager
    def held(self, waiting: Callable[[], object] = lambda: None) -> Iterator[None]:
        """Keep other runs from writing here, as a run must that reads what it will replace.

        ``waiting`` is called if another run has to finish first.
        """
        if self._held_since is not None:
            yield
            return
        self.path.mkdir(parents=True, exist_ok=True)
        with locked(self.path, waiting):
            self._clear_leftovers()
            self._held_since = _read_manifest(self.path)
            try:
                yield
            finally:
                self._held_since = None

    @contextmanager
    def writing(self) -> Iterator[Path]:
        """Yield an empty folder to fill. All its files move in, or none if anything fails."""
        with self.held(), tempfile.TemporaryDirectory(_PARTIAL, _STAGING, self.path) as staging:
            yield Path(staging)
            if _read_manifest(self.path) != self._held_since:  # on a drive without locks
                raise SettingError(f"Another run changed {self.path} meanwhile. Run this again.")
            files = sorted(file for file in Path(staging).rglob("*") if file.is_file())
            self._publish({file.relative_to(staging).as_posix(): file for file in files})
            self._held_since = _read_manifest(self.path)

    def _clear_leftovers(self) -> None:
        """No other run is at work here, so whatever is unfinished is that of a killed one."""
        for staging in self.path.glob(f"{_STAGING}*{_PARTIAL}"):
            names = [file.relative_to(staging) for file in staging.rglob("*")]
            self._clear_partial(names)
            shutil.rmtree(staging, ignore_errors=True)
        self._clear_partial([MANIFEST, *self._names, *self._written()])

    def _clear_partial(self, names: Iterable[str | Path]) -> None:
        for file in (file for name in names for file in partial_files(self.path / name)):
            with suppress(OSError):
                file.unlink()

    def _publish(self, staged: Mapping[str, Path]) -> None:
        written, moves, notes = self._written(), {}, []
        for name, file in staged.items():
            place, reason = name, self._protection(name, written)
            if reason and _digest(self.path / name) == _digest(file):
                continue
            while self._protection(place, written):
                place = str(PurePosixPath(place).with_suffix(f".new{file.suffix}"))
            moves[place] = file
            if reason:
                notes.append(
                    f"{self.path / name} {reason}, so it was kept. This run's version is "
                    f"{self.path / place}."
                )
        fresh = {name: [_digest(file)] for name, file in moves.items()}
        # If a kill cuts the moves short, the next run knows both the old files and the new.
        both = {name: written.get(name, []) + fresh.get(name, []) for name in written | fresh}
        outdated = []
        for name in sorted(written.keys() - fresh.keys()):
            reason = self._protection(name, written)
            if reason is None and name not in self._lasting:
                outdated.append(name)
                continue
            fresh[name] = written[name]
            if reason == _EDITED and name not in (*staged, *self._lasting):
                notes.append(
                    f"{self.path / name} is from an earlier run. It {reason}, so it stays."
                )
        # The first of the sure names comes last: until it changes, the run can be repeated.
        order = sorted(moves, key=lambda name: name in self._names[:1])
        self._change(dict.fromkeys(outdated) | {name: moves[name] for name in order}, both)
        with suppress(OSError):  # the longer list holds as well
            self._record(fresh, self.path / MANIFEST)
        for note in notes:
            warnings.warn(note, DataWarning, stacklevel=4)

    def _change(self, changes: Mapping[str, Path | None], listed: Digests) -> None:
        try:
            with tempfile.TemporaryDirectory(_PARTIAL, _STAGING, self.path) as scratch:
                manifest = Path(scratch) / MANIFEST
                self._record(listed, manifest)
                every = {MANIFEST: manifest, **changes}
                replace_together({self.path / name: file for name, file in every.items()})
        finally:
            for folder in (
                folder for name in changes for folder in PurePosixPath(name).parents[:-1]
            ):
                with suppress(OSError):  # it holds other files
                    (self.path / folder).rmdir()

    def _protection(self, name: str, written: Digests) -> str | None:
        """Why the file may not be replaced or removed, if it may not."""
        file = self.path / name
        if not file.exists():
            return None
        if is_among(file, self._inputs):
            return _INPUT
        if name not in written:
            return None if file.is_file() and not file.stat().st_size else _FOREIGN
        return None if _digest(file) in written[name] else _EDITED

    def _written(self) -> Digests:
        listed = _read_manifest(self.path)
        if self._kind in listed or not self.path.is_dir():
            return listed.get(self._kind, {})
        return {name: [_digest(self.path / name)] for name in self._recognise(self.path)}

    def _record(self, files: Digests, path: Path) -> None:
        runs = _read_manifest(self.path) | {self._kind: files}
        content = {"format": _FORMAT, "version": 1, "runs": runs}
        write_text(path, json.dumps(content, indent=1, sort_keys=True) + "\n")


def check_out_file(path: Path, inputs: Collection[Path], flag: str = "--out") -> None:
    """Refuse, before the long work, a single file that is an input or cannot be written."""
    if path.exists() and not path.is_file():
        return  # a pipe or a device
    if is_among(path, inputs):
        raise SettingError(f"{path} {_INPUT}, and {flag} would overwrite it. Name another file.")
    _require_writable_folder(path.parent)
    _require_writable(path)
    for partial in partial_files(path):
        with suppress(OSError):
            if time.time() - partial.stat().st_mtime > _ABANDONED_SECONDS:
                partial.unlink()


def is_among(file: Path, others: Iterable[Path]) -> bool:
    """Whether the file is one of the others, under any name or link."""
    return file.exists() and any(other.exists() and file.samefile(other) for other in others)


def _require_writable_folder(folder: Path) -> None:
    nearest = next(path for path in (folder, *folder.absolute().parents) if path.exists())
    if not nearest.is_dir():
        raise OSError(errno.ENOTDIR, os.strerror(errno.ENOTDIR), str(folder))
    _require_writable(nearest)


def _require_writable(path: Path) -> None:
    if path.exists() and not os.access(path, os.W_OK):
        raise OSError(errno.EACCES, os.strerror(errno.EACCES), str(path))


def _digest(file: Path) -> str:
    """Of the content, apart from line ends, which git and editors change unasked."""
    digest = hashlib.sha256()
    if file.is_file():
        with file.open("rb") as stream:
            while block := stream.read(1 << 20):
                digest.update(block.replace(b"\r", b""))
    return digest.hexdigest()


def _read_manifest(folder: Path) -> dict[str, Digests]:
    """Nothing if it is missing or damaged: files are then protected until they are recognised."""
    try:
        runs = json.loads((folder / MANIFEST).read_bytes())["runs"]
        return {
            kind: {name: list(digests) for name, digests in files.items() if _stays_inside(name)}
            for kind, files in runs.items()
        }
    except (OSError, ValueError, LookupError, TypeError, AttributeError, RecursionError):
        return {}


def _stays_inside(name: str) -> bool:
    # The folder may have come from someone else, with a list that points elsewhere.
    return ".." not in Path(name).parts and not Path(name).anchor
