"""Lists of strings as Python or JSON writes them, read without evaluating anything."""

from __future__ import annotations

import re
from typing import TypeAlias

Nested: TypeAlias = "list[str | Nested]"

MAX_DEPTH = 8

# Possessive quantifiers never backtrack, so an unclosed string costs one pass.
_TOKEN = re.compile(
    r"""\s*+([\[\],]|'(?:[^'\\]++|\\.)*+'|"(?:[^"\\]++|\\.)*+")""",
    re.DOTALL,
)
_ESCAPE = re.compile(r"\\(x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}|U00(?:0[0-9a-fA-F]|10)[0-9a-fA-F]{4}|.)")
_SHORT_ESCAPES = dict(zip("\\'\"/abfnrtv", "\\'\"/\a\b\f\n\r\t\v", strict=True))


def parse_list(text: str) -> Nested:
    """The list that ``text`` spells. Raises `ValueError` for anything but lists and strings."""
    text = text.strip()
    if not text.startswith("["):
        raise ValueError("it does not start with [")
    whole: Nested = []
    open_lists = [whole]
    position, after_item = 0, False
    while token := _TOKEN.match(text, position):
        mark = token[1]
        if mark != "]" and after_item != (mark == ","):
            break
        position, after_item = token.end(), mark not in ("[", ",")
        if mark == "[":
            if len(open_lists) > MAX_DEPTH:
                raise ValueError(f"its lists are nested more than {MAX_DEPTH} deep")
            open_lists.append([])
        elif mark == "]":
            closed = open_lists.pop()
            if open_lists[-1] is not whole:
                open_lists[-1].append(closed)
            elif position == len(text):
                return closed
            else:
                break
        elif mark != ",":
            open_lists[-1].append(_unescaped(mark[1:-1]))
    if position == len(text):
        raise ValueError("it ends before its closing ]")
    raise ValueError(f"unexpected {text[position : position + 20].strip()!r}")


def parse_strings(text: str) -> list[str]:
    """A flat list of strings. Empty text is an empty list."""
    return _strings(parse_list(text or "[]"))


def parse_string_lists(text: str) -> list[list[str]]:
    """A list of lists of strings. Empty text is an empty list."""
    return [_strings(inner) for inner in parse_list(text or "[]")]


def _strings(items: str | Nested) -> list[str]:
    if isinstance(items, str):
        raise ValueError("it holds a string where a list belongs")
    strings = [item for item in items if isinstance(item, str)]
    if len(strings) < len(items):
        raise ValueError("it holds a list where a string belongs")
    return strings


def _unescaped(body: str) -> str:
    if "\\" not in body:
        return body
    text = _ESCAPE.sub(_character, body)
    # JSON writes rare characters as surrogate pairs, and a lone half could never be saved.
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _character(escape: re.Match[str]) -> str:
    code = escape[1]
    return chr(int(code[1:], 16)) if len(code) > 1 else _SHORT_ESCAPES.get(code, escape[0])
