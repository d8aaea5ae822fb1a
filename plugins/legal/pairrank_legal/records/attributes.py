"""The attributes that every legal source gives its contests."""

from __future__ import annotations

from collections.abc import Mapping

from pairrank_legal.records.districts import find_district

RECORDED = "the court's record"
FROM_A_SHEET = "the matter sheet"
PREDICTED = "predicted from the opinion"


def case_attributes(
    counsel: Mapping[str, float | str], *, court: str = "", **facts: str | None
) -> dict[str, float | str]:
    """What the list of counsel shows, then the facts that are known, which come before it.

    A federal court gets the name that citations use, and decides the state.
    """
    if district := find_district(court):
        court, facts["state"] = district.name, district.state
    return {**counsel, **{name: fact for name, fact in (("court", court), *facts.items()) if fact}}


def web_address(text: str) -> str:
    """The text if it is a link that a browser may follow, else nothing."""
    return text if text.lower().startswith(("https://", "http://")) else ""
