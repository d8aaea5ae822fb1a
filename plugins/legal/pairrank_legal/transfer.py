"""Downloading one file, with progress, retries and resume."""

from __future__ import annotations

import re
import time
from collections.abc import Callable
from pathlib import Path

import requests

from pairrank import PairrankError, Progress

#: Seconds to wait before each new try. A try that gets further starts the list again.
PAUSES = (0.5, 2.0, 5.0)
TIMEOUT = (10, 60)
_TEMPORARY = frozenset({408, 416, 429, 500, 502, 503, 504})


class DownloadError(PairrankError):
    """A file could not be fetched whole. ``absent`` is true if the server says it has none."""

    def __init__(self, message: str, absent: bool = False) -> None:
        super().__init__(message)
        self.absent = absent


class _InterruptedError(Exception):
    """A failure that another try may not meet."""


def fetch(url: str, target: Path, progress: Progress, fault: Callable[[Path], str | None]) -> None:
    """Download to ``target``, which appears only once ``fault`` finds nothing wrong with it.

    Bytes received so far stay in ``NAME.part``, where a later call picks them up.
    """
    part = target.with_name(target.name + ".part")
    version = target.with_name(target.name + ".part.version")
    target.parent.mkdir(parents=True, exist_ok=True)
    failures, furthest = 0, _size(part)
    while True:
        try:
            _attempt(url, part, version, progress)
            break
        except _InterruptedError as error:
            if _size(part) > furthest:
                failures, furthest = 0, _size(part)
            if failures == len(PAUSES):
                raise DownloadError(f"Could not download {url}: {error}.") from None
            time.sleep(PAUSES[failures])
            failures += 1
    version.unlink(missing_ok=True)
    if cause := fault(part):
        part.unlink()
        raise DownloadError(f"The file at {url} was discarded: {cause}.")
    part.replace(target)


def _size(file: Path) -> int:
    return file.stat().st_size if file.exists() else 0


def _attempt(url: str, part: Path, version: Path, progress: Progress) -> None:
    # Offsets count the stored bytes, so the server must not compress on the way.
    headers = {"Accept-Encoding": "identity"}
    have = _size(part)
    if have and version.exists():
        # If the file has been replaced since, If-Range makes the server send all of the new one.
        headers |= {"Range": f"bytes={have}-", "If-Range": version.read_text("utf-8")}
    try:
        with requests.get(url, headers=headers, stream=True, timeout=TIMEOUT) as response:
            _receive(response, part, version, progress)
    except requests.Timeout:
        raise _InterruptedError("the server did not answer in time") from None
    except requests.exceptions.SSLError as error:
        raise DownloadError(f"Could not download {url}: {error}") from None
    except requests.ConnectionError:
        raise _InterruptedError("no connection") from None
    except requests.exceptions.ChunkedEncodingError:
        raise _InterruptedError("the connection broke") from None
    except requests.RequestException as error:
        raise DownloadError(f"Could not download {url}: {error}") from None


def _receive(response: requests.Response, part: Path, version: Path, progress: Progress) -> None:
    status = response.status_code
    if status not in (200, 206):
        answer = f"the server answered {status}"
        if status == 416:  # the part is longer than the file
            part.unlink(missing_ok=True)
        if status in _TEMPORARY:
            raise _InterruptedError(answer)
        raise DownloadError(f"Could not download {response.url}: {answer}.", status in (404, 410))
    start = 0
    if status == 206:
        start = _size(part)
        if not re.match(rf"bytes {start}-", response.headers.get("Content-Range", "")):
            part.unlink(missing_ok=True)
            raise _InterruptedError("the server sent the wrong part of the file")
    else:
        part.write_bytes(b"")
        version.unlink(missing_ok=True)
        tag = response.headers.get("ETag", "")
        if stamp := (tag if tag.startswith('"') else response.headers.get("Last-Modified")):
            version.write_text(stamp, "utf-8")
    length = response.headers.get("Content-Length", "")
    total = start + int(length) if length.isdecimal() else None
    with part.open("ab") as file, progress.task(f"Downloading {part.stem}", total) as advance:
        advance(start)
        for chunk in response.iter_content(2**14):
            file.write(chunk)
            advance(len(chunk))
