"""Writing files so that a crash, a full disk or Ctrl-C leaves the earlier version whole."""

from __future__ import annotations

import glob
import os
import secrets
import shutil
import stat
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path


@contextmanager
def atomic_path(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Yield a temporary path beside ``path``, and move it into place if the block succeeds.

    Parameters
    ----------
    path
        The file to write. Its folder is made if need be. An earlier file there keeps its
        permissions and, where the system allows it, its owner and group.

    Yields
    ------
    Path
        Where to write.

    Examples
    --------
    >>> with pairrank.atomic_path("notes.txt") as partial:
    ...     _ = partial.write_text("All of this or none.")
    """
    target = Path(path)
    if target.exists() and not target.is_file() and not target.is_dir():
        yield target  # a pipe or device must be written to, not replaced
        return
    target = target.resolve()
    with _beside(target) as partial:
        yield partial
        _finish(partial, target)
        with _naming(path):
            partial.replace(target)


def replace_together(changes: Mapping[Path, Path | None]) -> None:
    """Replace each file by a copy of another, or remove it for ``None``: all of them, or none.

    Everything is written before the first file changes, and the files change in the given order.
    """
    with ExitStack() as stack:
        steps = []
        for path, source in changes.items():
            target = path.resolve() if source else path
            with _naming(path):
                new = source and stack.enter_context(_beside(target))
                if source and new:
                    shutil.copyfile(source, new)
                    _finish(new, target)
                old = stack.enter_context(_spare(target)) if target.is_file() else None
            steps.append((path, target, new, old))
        with ExitStack() as undoing:
            for path, target, new, old in steps:
                # Before the change, since Ctrl-C may come right after it.
                undoing.callback(_restore, target, old)
                with _naming(path):
                    _put(new, target)
            undoing.pop_all()


def partial_files(path: Path) -> list[Path]:
    """The unfinished versions of a file: those being written, and those that a killed run left."""
    target = path.resolve()
    return list(target.parent.glob(f".{glob.escape(target.name)}.{'[0-9a-f]' * 8}.partial"))


@contextmanager
def _beside(target: Path) -> Iterator[Path]:
    target.parent.mkdir(parents=True, exist_ok=True)
    partial = target.with_name(f".{target.name}.{secrets.token_hex(4)}.partial")
    try:
        if target.is_file():
            partial.touch(0o600)  # a private file is private while it is written, too
        yield partial
    finally:
        with suppress(OSError):  # a link to an open file, on Windows; the next run clears it
            partial.unlink()


@contextmanager
def _spare(target: Path) -> Iterator[Path]:
    """The file as it is now, under a second name."""
    with _beside(target) as spare:
        try:
            spare.unlink()
            spare.hardlink_to(target)
        except OSError:  # some drives have no links
            spare.touch(0o600)
            shutil.copyfile(target, spare)
            _copy_permissions(target.stat(), spare)
        yield spare


def _restore(target: Path, old: Path | None) -> None:
    with suppress(OSError):  # the file that could not be replaced is as it was
        _put(old, target)


def _put(version: Path | None, target: Path) -> None:
    if version:
        version.replace(target)
    else:
        target.unlink(missing_ok=True)


def _finish(partial: Path, target: Path) -> None:
    with partial.open("rb+") as written:
        os.fsync(written.fileno())
    if target.is_file():
        _copy_permissions(target.stat(), partial)


@contextmanager
def _naming(path: str | os.PathLike[str]) -> Iterator[None]:
    """An error names the user's file, and not the temporary one."""
    try:
        yield
    except OSError as error:
        cause = (error.strerror or str(error)).rstrip(".")
        if isinstance(error, PermissionError):
            cause += ". If another program such as Excel has it open, close it there"
        raise type(error)(error.errno, f"{cause}. Nothing was changed.", os.fspath(path)) from error


def write_text(path: str | os.PathLike[str], text: str) -> None:
    """Write UTF-8 text atomically."""
    with atomic_path(path) as partial:
        partial.write_bytes(text.encode())


def _copy_permissions(earlier: os.stat_result, path: Path) -> None:
    if hasattr(os, "chown"):
        # One at a time: most users may keep the group, but only root may keep another's name.
        for owner, group in ((-1, earlier.st_gid), (earlier.st_uid, -1)):
            with suppress(OSError):
                os.chown(path, owner, group)
    with suppress(OSError):  # some shared drives have no permissions
        path.chmod(stat.S_IMODE(earlier.st_mode))
