"""Reading a JSON record's fields. An error says what is wrong, and its caller says where."""

from __future__ import annotations

import json
from typing import Any

from pairrank import InputError


def parse_json(data: bytes) -> Any:
    """The value that a record holds."""
    try:
        return json.loads(data)
    except UnicodeDecodeError:
        raise InputError("not UTF-8, which JSON must be") from None
    except RecursionError:
        raise InputError("JSON nested too deeply") from None
    except ValueError as error:
        raise InputError(f"not valid JSON ({error})") from None


def as_text(value: object, field: str) -> str:
    """A text or a whole number as text, and null as nothing."""
    if value is None:
        return ""
    if isinstance(value, float) and value.is_integer():
        value = int(value)  # a data frame with a gap in it writes ids as 12.0
    if isinstance(value, bool) or not isinstance(value, str | int):
        raise InputError(f"{field} is not text")
    # JSON can spell half of a surrogate pair, which no file can store.
    return str(value).strip().encode(errors="replace").decode()


def optional_text(value: object) -> str:
    """A field that a record can do without, so that its damage costs no record."""
    return as_text(value, "") if isinstance(value, str) else ""


def objects_in(record: dict[str, Any], field: str) -> list[dict[str, Any]]:
    """A field's list of objects, which may be null or absent."""
    value = record.get(field) or []
    if not isinstance(value, list) or not all(isinstance(item, dict) for item in value):
        raise InputError(f"{field} is not a list of objects")
    return value
