"""A matter sheet's columns of money."""

from __future__ import annotations

import re
import warnings
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from pairrank import DataWarning, InputError, Stage, Table
from pairrank_legal.sources.matters.columns import header_words

_CODES = "USD|EUR|GBP|JPY|CAD|AUD|NZD|CHF|CNY|HKD|SGD|INR|MXN|BRL|ZAR|SEK|NOK|DKK|PLN|KRW"
_CURRENCY = re.compile(rf"(?i)(?<![a-z])(?:{_CODES})(?![a-z])|(?:US|CA?|AU?|NZ|HK|R)?\$|[€£¥₹₩]")
_SIGNS = {"$": "USD", "US$": "USD", "€": "EUR", "£": "GBP", "¥": "JPY", "₹": "INR", "₩": "KRW"}
_SIGNS |= {"C$": "CAD", "CA$": "CAD", "A$": "AUD", "AU$": "AUD"}
_MULTIPLE = re.compile(r"(?i)(?<=\d) ?(k|thousand|m|mm|mil|million)$")
_NOTHING = re.compile(r"(?i)nil|zero|no payment")
#: By option, the words of a header that may be its column, though not surely enough to read it.
_HINTS = {
    "amount": "amount amt paid payment payout settlement award indemnity damages recovery",
    "fees": "fee fees spend cost costs expense expenses billed",
}
_NO_PAYMENT = "date year days no id code demand demanded claimed reserve reserves rate"


def read_money(
    table: Table, columns: Mapping[str, str], currency: str | None, stage: Stage
) -> dict[str, list[float]]:
    """Each role's amounts. One that is negative, unreadable or in another currency is NaN.

    A column of ``currency`` comes before the signs in the cells.
    """
    read = {role: _cells(table, column) for role, column in columns.items()}
    stated = np.full(len(table), "", object)
    if currency is not None:
        stated = np.array([_named(text) for text in table.texts(currency)], object)
    units = {role: np.where(stated != "", stated, signs) for role, (_, signs) in read.items()}
    counts = Counter(unit for column in units.values() for unit in column.tolist() if unit)
    usual = max(counts, key=counts.__getitem__, default="")
    amounts = {}
    for role, column in columns.items():
        numbers = read[role][0]
        is_given = ~table.missing(column)
        if role in ("amount", "fees") and is_given.any() and np.isnan(numbers).all():
            stage.note(f"cells of {column!r} left out: the column holds no number", is_given.sum())
            is_given = np.zeros(len(table), bool)
        faults = {
            "no amount": is_given & np.isnan(numbers),
            "negative": numbers < 0,
            f"not in {usual}, the sheet's main currency": (numbers > 0)
            & ~np.isin(units[role], ["", usual]),
        }
        for fault, rows in faults.items():
            if rows.any():
                _leave_out(table, column, fault, rows, stage)
                numbers = np.where(rows, np.nan, numbers)
        amounts[role] = numbers.tolist()
    return amounts


def require_numbers(table: Table, column: str) -> None:
    """Refuse a column that a flag names as money, if it holds none."""
    is_given = ~table.missing(column)
    if is_given.any() and np.isnan(_cells(table, column)[0]).all():
        raise InputError(f"the column {column!r} holds no amounts", table.file)


def offer_unread(table: Table, unread: Sequence[str], option: str) -> None:
    """Warn of columns that look like the money which ``option`` names, and were not read."""
    others = {*_NO_PAYMENT.split(), *(_HINTS["fees"].split() if option == "amount" else ())}
    likely = []
    for column in unread:
        words = set(header_words(column).split())
        is_hinted = words.intersection(_HINTS[option].split()) and words.isdisjoint(others)
        # Zeros and ones answer a question, such as whether there was a settlement.
        if is_hinted and (_cells(table, column)[0] > 1).any():
            likely.append(column)
    if likely:
        message = (
            f"{table.file}: the sums in {', '.join(map(repr, likely))} were not read. To compare "
            f"firms by them, pass --{option} {likely[0]!r}."
        )
        warnings.warn(message, DataWarning, stacklevel=2)


def _leave_out(table: Table, column: str, fault: str, rows: Any, stage: Stage) -> None:
    count = int(rows.sum())
    stage.note(f"cells of {column!r} left out: {fault}", count)
    place = table.place(int(rows.argmax()))
    message = f"Left out {count:,} cells of {column!r}: {fault} (the first: {place})."
    warnings.warn(f"{message} Their matters count in all else.", DataWarning, stacklevel=2)


def _cells(table: Table, column: str) -> tuple[Any, Any]:
    """Each cell's number, and the currency that it names."""
    if table.is_numeric(column):
        return table.numbers(column, lenient=True), np.full(len(table), "", object)
    codes, texts = table.coded(column)
    parts = np.array([_parts(text) for text in texts], object).reshape(-1, 3)[codes]
    numbers = table.assign(**{column: parts[:, 0]}).numbers(column, lenient=True)
    return numbers * parts[:, 1].astype(float), parts[:, 2]


def _parts(text: str) -> tuple[str, float, str]:
    """The digits, what to multiply them by, and the currency. Accountants bracket a negative."""
    marks = _CURRENCY.findall(text)
    mark = max(marks, key=len, default="")
    digits = _CURRENCY.sub("", text).strip()
    factor = 1.0
    if (digits.startswith("(") and digits.endswith(")")) or (
        digits[-2:-1].isdigit() and digits[-1] == "-"
    ):
        digits = digits.strip("()- ")
        factor = -1.0
    if multiple := _MULTIPLE.search(digits):
        digits = digits[: multiple.start()]
        factor *= 1e6 if multiple[1][0] in "mM" else 1e3
    if _NOTHING.fullmatch(digits) or (mark and digits in ("-", "–")):
        digits = "0"
    if digits.endswith("%"):
        digits = ""
    # A dollar sign settles that "$1,250" is no decimal fraction.
    sign = "$" if digits and _named(mark) in ("USD", "GBP") else ""
    return sign + digits, factor, _named(mark)


def _named(mark: str) -> str:
    return _SIGNS.get(mark.upper(), mark.upper())
