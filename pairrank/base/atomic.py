"""Writing files so that a crash, a full disk or Ctrl-C leaves the earlier version whole."""

from __future__ import annotations

import os
import secrets
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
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
    target.parent.mkdir(parents=True, exist_ok=True)
    partial = target.with_name(f".{target.name}.{secrets.token_hex(4)}.partial")
    earlier = target.stat() if target.is_file() else None
    try:
        if earlier:
            partial.touch(0o600)  # a private file is private while it is written, too
        yield partial
        with partial.open("rb+") as written:
            os.fsync(written.fileno())
        if earlier:
            _copy_permissions(earlier, partial)
        partial.replace(target)
    finally:
        partial.unlink(missing_ok=True)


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
