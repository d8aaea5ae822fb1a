"""Finding a run's files: those named, those fetched, data frames, standard input, or the demo's."""

from __future__ import annotations

import os
import shutil
import sys
import tempfile
import weakref
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from pairrank.base.errors import InputError, SettingError
from pairrank.interface.domain import Demo, Domain
from pairrank.interface.parts import Context
from pairrank.tables.frame_files import write_frame
from pairrank.tables.frames import Frame


class Inputs:
    """The paths that a user named, and a scratch folder that lasts as long as they are in use."""

    def __init__(self, files: Sequence[str | os.PathLike[str] | Frame]) -> None:
        self._scratch: Path | None = None
        self._frames = 0
        named = [Path(f) if isinstance(f, str | os.PathLike) else self._copied(f) for f in files]
        if len({path.resolve() for path in named}) < len(named):
            raise SettingError("A file is named twice, and its games would count double.")
        self._named = [self._readable(path) for path in named]

    @property
    def names(self) -> list[str]:
        """The names of the files, without their folders."""
        return [path.name for path in self._named if path.is_file()]

    def find(self, domain: Domain, context: Context) -> tuple[list[Path], Demo | None]:
        """The files to read, and the demo if they are its files."""
        if files := [*self._named, *domain.fetch(context)]:
            return files, None
        demo = domain.demo(self._folder("demo"), context)
        if demo is None:
            raise SettingError(
                "Name a file of games. For a demo, try `pairrank fit --plugin legal`, or make "
                "some games with `pairrank simulate`."
            )
        return list(demo.files), demo

    def plain(self, text: str) -> str:
        """The text without the scratch folder's path, which differs from run to run."""
        return text if self._scratch is None else text.replace(f"{self._scratch}{os.sep}", "")

    @contextmanager
    def plain_errors(self) -> Iterator[None]:
        """Name scratch files in errors as the user knows them."""
        try:
            yield
        except InputError as error:
            error.file = error.file and self.plain(str(error.file))
            raise

    @contextmanager
    def naming_the_file(self) -> Iterator[None]:
        """An error about all the files together names the file, if there is but one."""
        try:
            yield
        except InputError as error:
            if len(self._named) == 1 and not error.file:
                error.file = self.plain(str(self._named[0]))
            raise

    def _copied(self, frame: Frame) -> Path:
        """Sources read files, so a data frame becomes one."""
        self._frames += 1
        path = self._folder("") / f"data frame{f' {self._frames}' * (self._frames > 1)}"
        write_frame(frame, path)
        return path

    def _readable(self, path: Path) -> Path:
        """Sources look at a file before they read it, so a pipe is copied to a file first."""
        if path.is_file() or path.is_dir():
            return path
        piped = str(path) == "-"
        if not piped and not path.exists():
            raise InputError("no such file or folder", path)
        copy = self._folder("") / ("standard input" if piped else f"pipe {path.name}")
        with copy.open("wb") as target:
            if piped:
                shutil.copyfileobj(sys.stdin.buffer, target)
            elif path.is_fifo():
                with path.open("rb") as pipe:
                    shutil.copyfileobj(pipe, target)
            else:
                raise InputError("neither a file, a folder nor a pipe", path)
        return copy

    def _folder(self, name: str) -> Path:
        if self._scratch is None:
            self._scratch = Path(tempfile.mkdtemp(prefix="pairrank-"))
            weakref.finalize(self, shutil.rmtree, self._scratch, ignore_errors=True)
        folder = self._scratch / name
        folder.mkdir(exist_ok=True)
        return folder
