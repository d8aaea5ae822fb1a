"""Numba's cache of machine code, made safe against damaged files and a full disk."""

from __future__ import annotations

import hashlib
import pickle
from contextlib import suppress
from typing import Any

from numba.core import caching, serialize

# Only some releases of Numba have type annotations.
_Entries: Any = caching.CompileResultCacheImpl
_Cache: Any = caching.FunctionCache
_dumps: Any = serialize.dumps


class _CheckedEntries(_Entries):  # type: ignore[misc]
    """Entries with a checksum, since damaged machine code would crash or give wrong numbers."""

    def reduce(self, result: Any) -> tuple[bytes, bytes]:
        data = _dumps(super().reduce(result))
        return hashlib.sha256(data).digest(), data

    def rebuild(self, context: Any, entry: tuple[bytes, bytes]) -> Any:
        checksum, data = entry
        if hashlib.sha256(data).digest() != checksum:
            raise ValueError("the cached code is damaged")
        return super().rebuild(context, pickle.loads(data))


class CodeCache(_Cache):  # type: ignore[misc]
    """What cannot be read is compiled again and replaced. What cannot be written is not kept."""

    _impl_class = _CheckedEntries

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:  # a damaged pickle can raise anything
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, result: Any) -> None:
        with suppress(Exception):  # saving reads the index, which may still be the damaged one
            super().save_overload(signature, result)
