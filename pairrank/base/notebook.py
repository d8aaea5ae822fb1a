"""What a notebook shows of a result."""

from __future__ import annotations

from html import escape
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd


def as_html(*parts: str | pd.DataFrame | None, digits: int = 2) -> str:
    """Sentences and tables, one after another. ``None`` is passed over."""
    number = f"{{:.{digits}f}}".format
    body = "".join(
        f"<p>{escape(part)}</p>"
        if isinstance(part, str)
        else part.to_html(index=False, float_format=number, na_rep="–", max_rows=40)
        for part in parts
        if part is not None
    )
    # The classes keep a notebook from reading dollar signs in names as mathematics.
    return f'<div class="tex2jax_ignore mathjax_ignore">{body}</div>'
