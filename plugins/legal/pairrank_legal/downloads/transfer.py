"""Downloading one file, with progress, retries and resume."""

from __future__ import annotations

import email.utils
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar

import attrs
import requests
from urllib3.exceptions import InvalidHeader, MaxRetryError
from urllib3.response import BaseHTTPResponse
from urllib3.util import Retry

from pairrank import PairrankError, Progress

T = TypeVar("T")

#: Seconds to wait before each new try. A try that gets further starts the list again.
PAUSES = (0.5, 2.0, 5.0)
#: A server that asks for a longer wait than this, in seconds, is not waited for.
LONGEST_WAIT = 600
TIMEOUT = (10, 60)
_TEMPORARY = frozenset({408, 416, 429, 500, 502, 503, 504})


class DownloadError(PairrankError):
    """A file could not be fetched whole. ``absent`` is true if the server says it has none."""

    def __init__(self, message: str, absent: bool = False) -> None:
        super().__init__(message)
        self.absent = absent


class _InterruptedError(Exception):
    """A failure that another try may not meet, with the server's answer if there was one."""

    def __init__(self, cause: str, response: BaseHTTPResponse | None = None) -> None:
        super().__init__(cause)
        self.response = response


class _Retry(Retry):
    """Waits as long as the server's ``Retry-After`` asks, and else for the next of `PAUSES`."""

    def get_backoff_time(self) -> float:
        return PAUSES[len(self.history) - 1]

    def get_retry_after(self, response: BaseHTTPResponse) -> float | None:
        try:
            return super().get_retry_after(response)
        except InvalidHeader:
            return None


@attrs.frozen
class Offer:
    """What a server says of a file before it is downloaded: its first bytes, age and size."""

    url: str
    start: bytes
    modified: float
    size: int


def fetch(url: str, target: Path, progress: Progress, fault: Callable[[Path], str | None]) -> None:
    """Download to ``target``, which appears only once ``fault`` finds nothing wrong with it.

    Bytes received so far stay in ``NAME.part``, where a later call picks them up.
    """
    part = target.with_name(target.name + ".part")
    version = target.with_name(target.name + ".part.version")
    target.parent.mkdir(parents=True, exist_ok=True)
    _persist(url, lambda: _attempt(url, part, version, progress), lambda: _size(part))
    version.unlink(missing_ok=True)
    if cause := fault(part):
        part.unlink()
        raise DownloadError(f"The file at {url} was discarded: {cause}.")
    part.replace(target)


def look_at(url: str) -> Offer:
    """Ask for a file, and hang up after its start. Not every server answers a HEAD request."""

    def attempt() -> Offer:
        with _request(url, {}) as response:
            stamp = email.utils.parsedate_tz(response.headers.get("Last-Modified", ""))
            modified = email.utils.mktime_tz(stamp) if stamp else 0
            return Offer(url, next(response.iter_content(4), b""), modified, _length(response) or 0)

    return _persist(url, attempt, lambda: 0)


def _persist(url: str, attempt: Callable[[], T], received: Callable[[], int]) -> T:
    """Try until it works. One loop covers refusals and broken bodies, which an adapter cannot."""
    retry, furthest = _Retry(len(PAUSES)), received()
    while True:
        try:
            return attempt()
        except _InterruptedError as error:
            if received() > furthest:
                retry, furthest = _Retry(len(PAUSES)), received()
            failure = f"Could not download {url}: {error}"
            asked = 0 if error.response is None else retry.get_retry_after(error.response) or 0
            if asked > LONGEST_WAIT:
                raise DownloadError(f"{failure}, and to wait {asked / 60:,.0f} minutes.") from None
            try:
                retry = retry.increment()
            except MaxRetryError:
                raise DownloadError(f"{failure}.") from None
            retry.sleep(error.response)


def _size(file: Path) -> int:
    return file.stat().st_size if file.exists() else 0


def _attempt(url: str, part: Path, version: Path, progress: Progress) -> None:
    headers: dict[str, str] = {}
    have = _size(part)
    if have and version.exists():
        # If the file has been replaced since, If-Range makes the server send all of the new one.
        headers |= {"Range": f"bytes={have}-", "If-Range": version.read_text("utf-8")}
    try:
        with _request(url, headers) as response:
            _receive(response, part, version, progress)
    except _InterruptedError as error:
        if error.response is not None and error.response.status == 416:
            part.unlink(missing_ok=True)  # the part is longer than the file
        raise


@contextmanager
def _request(url: str, headers: dict[str, str]) -> Iterator[requests.Response]:
    """An answer that has the file. Failures, also while it is read, become this module's errors."""
    # Offsets count the stored bytes, so the server must not compress on the way.
    headers = headers | {"Accept-Encoding": "identity"}
    try:
        with requests.get(url, headers=headers, stream=True, timeout=TIMEOUT) as response:
            status = response.status_code
            answer = f"the server answered {status}"
            if status in _TEMPORARY:
                raise _InterruptedError(answer, response.raw)
            if status not in (200, 206):
                absent = status in (404, 410)
                raise DownloadError(f"Could not download {response.url}: {answer}.", absent)
            yield response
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
    start = 0
    if response.status_code == 206:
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
    length = _length(response)
    total = None if length is None else start + length
    with part.open("ab") as file, progress.task(f"Downloading {part.stem}", total) as advance:
        advance(start)
        for chunk in response.iter_content(2**14):
            file.write(chunk)
            advance(len(chunk))


def _length(response: requests.Response) -> int | None:
    length = response.headers.get("Content-Length", "")
    return int(length) if length.isdecimal() else None
