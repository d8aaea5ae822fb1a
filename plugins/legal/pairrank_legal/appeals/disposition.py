"""How an appeal was decided, from the orders that close the court's opinion."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

import attrs

from pairrank_legal.appeals.body import split_document
from pairrank_legal.appeals.orders import (
    AFFIRM,
    CROSS,
    DISMISS,
    ENFORCE,
    FIRST_APPEAL,
    PARTLY,
    REFUSE_TO_ENFORCE,
    REMAND,
    REVERSE,
    TRIAL_COURT,
    Order,
    orders_in,
)
from pairrank_legal.appeals.parties import loser_of_first_appeal
from pairrank_legal.appeals.roles import APPELLANT, APPELLEE

AFFIRMED, REVERSED, MIXED, DISMISSED = "affirmed", "reversed", "mixed", "dismissed"
UNCLEAR, CROSSED = "no clear disposition", "unclear after a cross-appeal"
#: The results that have a winner.
APPELLEES_SHARE = {AFFIRMED: 1.0, MIXED: 0.5, REVERSED: 0.0}

# In characters: how far the closing orders reach back, and where a court announces its result.
_CLOSING, _OPENING = 1_500, 3_500
_CROSS_APPEAL = re.compile(
    r"cross.?\s?(?:appeal|appell|petition(?!\w* for enforce))"
    r"|both (?:parties|sides) (?:have |now )?appeal",
    re.IGNORECASE,
)
_NO_CROSS_APPEAL = re.compile(r"\b(?:not?|without|neither|never|fail\w+)\b[^.]{0,40}$")
_SEEKS_ENFORCEMENT = re.compile(
    r"(?:labor relations|n\.? ?l\.? ?r\.? ?b|federal trade|labor board)(?:(?! vs?\.? ).)* vs?\.? ",
    re.IGNORECASE,
)


@attrs.frozen
class Disposition:
    """``result`` is one of this module's six words.

    ``of_first_appeal`` says that it was passed on the decision of an intermediate court.
    """

    result: str
    of_first_appeal: bool = False


def read_disposition(text: str) -> Disposition:
    """The result of an appeal, given its caption, a blank line and its opinions."""
    caption, body, rehearing = split_document(text)
    orders = _final_orders(body)
    found = _disposition(orders, caption, body)
    # A rehearing that is only denied orders nothing. One that orders anew has the last word.
    again = _disposition(_final_orders(rehearing), caption, body) if rehearing else found
    return found if again.result == UNCLEAR else again


def _final_orders(body: Sequence[str]) -> list[Order]:
    """The orders at the end; failing those, the ones announced at the start, or any in between."""
    closing: list[Order] = []
    after = 0
    since_last = 0
    for paragraph in reversed(body):
        if since_last > _CLOSING:
            break
        closing[:0] = orders_in(paragraph)
        since_last += len(paragraph) * bool(closing)
        after += len(paragraph) * (not closing)
    decisive = [order for order in closing if order.kind != REMAND]
    if any(order.formula for order in decisive):
        return closing
    announced = [
        order._replace(formula=False)
        for paragraph in _opening(body)
        for order in orders_in(paragraph)
    ]
    if decisive and after <= _CLOSING:
        # A long opinion may close on its last point alone.
        return closing + [order for order in announced if order.kind == PARTLY]
    return announced if {order.kind for order in announced} - {REMAND} else closing


def _opening(body: Sequence[str]) -> Iterator[str]:
    before = 0
    for paragraph in body:
        if before > _OPENING:
            return
        yield paragraph
        before += len(paragraph)


def _disposition(orders: list[Order], caption: str, body: Sequence[str]) -> Disposition:
    on_cross_appeal = {order.kind for order in orders if order.of == CROSS}
    orders = [order for order in orders if order.of != CROSS]
    # "The court of appeals is reversed, and the trial court affirmed" is no mixed result.
    of_first_appeal = [
        order for order in orders if order.of == FIRST_APPEAL and order.kind != REMAND
    ]
    formula = [order for order in orders if order.formula]
    besides = [order for order in formula if not order.of]
    if of_first_appeal and _result(besides, caption) != MIXED:
        result = _result(of_first_appeal, caption)
        if result == REVERSED and _only_the_reasons_differ(orders, body):
            result = AFFIRMED
    elif {order.kind for order in formula} - {REMAND}:
        result = _result(formula, caption)
    else:
        result = _result(orders, caption)
    # Unless the court says what became of the cross-appeal, the part reversed may be its doing.
    if result == MIXED and not on_cross_appeal and _has_cross_appeal(caption, body):
        result = CROSSED
    if result in (UNCLEAR, DISMISSED) and on_cross_appeal - {DISMISS}:
        result = CROSSED
    return Disposition(result, bool(of_first_appeal))


def _result(orders: list[Order], caption: str) -> str:
    kinds = {order.kind for order in orders}
    if kinds & {ENFORCE, REFUSE_TO_ENFORCE}:
        # An agency that asks to have its own order enforced stands where an appellant does.
        asks = _SEEKS_ENFORCEMENT.search(caption) is not None
        meanings = {
            ENFORCE: REVERSE if asks else AFFIRM,
            REFUSE_TO_ENFORCE: AFFIRM if asks else REVERSE,
        }
        if asks:
            kinds = kinds - {AFFIRM, REVERSE}
        kinds = {meanings.get(kind, kind) for kind in kinds}
    if PARTLY in kinds or {AFFIRM, REVERSE} <= kinds:
        return MIXED
    for kind, result in ((REVERSE, REVERSED), (AFFIRM, AFFIRMED), (DISMISS, DISMISSED)):
        if kind in kinds:
            return result
    return REVERSED if any(order.kind == REMAND for order in orders) else UNCLEAR


def _only_the_reasons_differ(orders: list[Order], body: Sequence[str]) -> bool:
    """Some supreme courts vacate the first appeal's decision, and then decide as it did."""
    on_the_trial = {order.kind for order in orders if order.of == TRIAL_COURT} - {REMAND}
    if not on_the_trial or "vacate" not in " ".join(body[-3:]).lower():
        return False
    as_before = {APPELLANT: {AFFIRM}, APPELLEE: {REVERSE}}
    return on_the_trial == as_before.get(loser_of_first_appeal(body))


def _has_cross_appeal(caption: str, body: Sequence[str]) -> bool:
    text = " ".join([caption, *body])
    return any(
        not _NO_CROSS_APPEAL.search(text, max(0, found.start() - 50), found.start())
        for found in _CROSS_APPEAL.finditer(text)
    )
