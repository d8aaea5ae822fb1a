"""The source for dockets."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator, Sequence
from contextlib import closing
from pathlib import Path

from pairrank import Contest, Context, InputError, Source
from pairrank_legal.sources.json_files import json_files, read_records

_SAMPLE = 20
_NUMBER = re.compile(rb'"(?:docket_number|ucid|case_id)"\s*:')
_PARTIES = re.compile(rb'"parties"\s*:\s*\[|"(?:pacer_case_id|docket_entries|assigned_to_str)"\s*:')
_API_PART = re.compile(rb'"(?:party_types|contact_raw)"\s*:')
_BARE = (b'"court_id"', b'"docket_number"', b'"date_filed"')
_OTHER_KIND = re.compile(rb'"(?:casebody|decision_date)"\s*:')


class DocketSource(Source):
    """Reads through the shards. Outcomes come from ``--idb``, or a docket's own IDB record."""

    name = "dockets"
    description = "Dockets from juriscraper, CourtListener, the Internet Archive or SCALES"
    domain = "legal"

    def accepts(self, path: Path, context: Context) -> bool:
        sample: list[bytes] = []
        for file in itertools.islice(json_files(path), _SAMPLE):
            with closing(read_records(file)) as records:
                start = itertools.islice(records, _SAMPLE - len(sample))
                sample += [r.data for r in start if not isinstance(r, InputError)]
        empty = bool(sample) and all(b"".join(data.split()) == b"{}" for data in sample)
        return empty or any(map(_looks_like_docket, sample))

    def read(self, paths: Sequence[Path], context: Context) -> Iterator[Contest]:
        from pairrank_legal.contests.docket_rows import read_dockets

        return read_dockets(paths, context)


def _looks_like_docket(data: bytes) -> bool:
    if _OTHER_KIND.search(data):
        return False
    # A matter sheet saved as JSON can have the same fields, and each side's counsel too.
    bare = all(field in data for field in _BARE) and b'"plaintiff' not in data.lower()
    return bool(bare or _API_PART.search(data) or (_NUMBER.search(data) and _PARTIES.search(data)))
