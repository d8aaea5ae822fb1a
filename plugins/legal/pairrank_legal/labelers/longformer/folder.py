"""The folder of a trained labeler.

labeler.json          format, version, recipe, levels of court and validation figures; written last
outcome/ case_type/   ordinary transformers models: safetensors, configuration, tokenizer
tau_curve.png         accuracy and cases kept against the threshold
checkpoints/          only until training has finished
"""

from __future__ import annotations

import hashlib
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import attrs

from pairrank import InputError, SettingError, atomic_path
from pairrank_legal.labelers.longformer.recipe import OUTPUTS
from pairrank_legal.records.courts import TRIAL

FORMAT, VERSION = "pairrank-longformer", 1
MANIFEST, CHECKPOINTS, CURVE = "labeler.json", "checkpoints", "tau_curve.png"
_RUN = f"{CHECKPOINTS}/run.json"
_MODEL_FILES = ("model.safetensors", "config.json", "tokenizer.json", "tokenizer_config.json")


@attrs.frozen
class TrainedFolder:
    """A finished folder. ``digest`` covers every file that a label depends on.

    ``levels`` are those of the opinions that it learned from. Older folders knew only trials.
    """

    path: Path
    digest: str
    levels: tuple[str, ...] = (TRIAL,)

    @classmethod
    def open(cls, path: Path) -> TrainedFolder:
        """Check that the folder is whole, and of a version that can be read."""
        levels = read_manifest(path).get("levels")
        digest = hashlib.sha256()
        for file in (path / task / name for task in OUTPUTS for name in _MODEL_FILES):
            if not file.is_file():
                raise InputError("This part of the trained labeler is missing.", file)
            with file.open("rb") as stream:
                digest.update(hashlib.file_digest(stream, "sha256").digest())
        return cls(
            path.resolve(),
            digest.hexdigest(),
            tuple(levels) if isinstance(levels, list) else (TRIAL,),
        )


def holds_labeler(folder: Path) -> bool:
    """Whether training wrote this folder. Another kind of labeler may have a labeler.json too."""
    if not (folder / MANIFEST).is_file():
        return (folder / _RUN).is_file()
    return all((folder / task).is_dir() for task in OUTPUTS) or (
        FORMAT.encode() in (folder / MANIFEST).read_bytes()
    )


def read_manifest(folder: Path) -> dict[str, Any]:
    """The recipe and validation figures of a finished folder."""
    if not (folder / MANIFEST).exists() and (folder / _RUN).exists():
        raise InputError("Training has not finished. Repeat its command to resume.", folder)
    return _read(folder / MANIFEST)


def write_manifest(folder: Path, contents: Mapping[str, Any]) -> None:
    """Mark the folder as finished."""
    _write(folder / MANIFEST, contents)


def check_free(folder: Path, recipe: Mapping[str, Any], cases: str | None = None) -> None:
    """Refuse a folder that holds anything but this same run, so that nothing is overwritten.

    ``cases`` is the digest of the training data, once it has been read.
    """
    for record in (folder / MANIFEST, folder / _RUN):
        if record.is_file():
            earlier = _read(record)
            if earlier.get("recipe") != recipe:
                raise _taken(folder, f"a run with other settings (see {record.name})")
            if cases not in (None, earlier.get("cases")):
                raise _taken(folder, "a run on other cases or labels")
            return
    # Hidden files pass: under torchrun, another process may be in the middle of writing run.json.
    files = (file for file in folder.rglob("*") if file.is_file() and file != folder / _RUN)
    if folder.is_file() or any(not file.name.startswith(".") for file in files):
        raise _taken(folder, "other files")


def start_run(folder: Path, recipe: Mapping[str, Any], cases: str) -> None:
    """Record what is being trained, so that only the same run can resume from here."""
    _write(folder / _RUN, {"recipe": recipe, "cases": cases})


def _taken(folder: Path, what: str) -> SettingError:
    return SettingError(f"{folder} holds {what}. Give another --out, or delete it to start again.")


def _write(file: Path, contents: Mapping[str, Any]) -> None:
    record = {"format": FORMAT, "version": VERSION, **contents}
    with atomic_path(file) as partial:
        partial.write_bytes(f"{json.dumps(record, indent=2)}\n".encode())


def _read(file: Path) -> dict[str, Any]:
    try:
        record = json.loads(file.read_bytes())
    except OSError as error:
        raise InputError(f"Not a trained labeler: {error.strerror}.", file) from error
    except (ValueError, RecursionError) as error:
        raise InputError("This file is damaged: it is not JSON.", file) from error
    if not isinstance(record, dict) or record.get("format") != FORMAT:
        raise InputError("This file was not written by `pairrank legal train`.", file)
    if record.get("version") != VERSION:
        raise InputError(
            f"The labeler has format version {record.get('version')!r}, and this pairrank reads "
            f"version {VERSION}. Upgrade pairrank.",
            file,
        )
    return record
