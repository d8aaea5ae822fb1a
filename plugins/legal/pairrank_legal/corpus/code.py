"""Telling whether two processes, or two runs, read records with the same code."""

from __future__ import annotations

import functools
import hashlib
from pathlib import Path


@functools.cache
def code_digest() -> str:
    """A hash of the plugin's source, which notices an edited parser as a version would not."""
    return folder_digest(Path(__file__).parents[1])


def folder_digest(folder: Path) -> str:
    """A hash of the code and word lists in a folder, the same on every operating system."""
    digest = hashlib.sha256()
    files = [*folder.rglob("*.py"), *folder.rglob("*.txt")]
    for name in sorted(file.relative_to(folder).as_posix() for file in files):
        digest.update(b"\n".join((folder / name).read_bytes().splitlines()))
    return digest.hexdigest()
