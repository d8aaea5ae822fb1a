"""Fictional organisations that take sides on fictional measures."""

import random
from pathlib import Path

_TRADES = ("Airship", "Beekeeping", "Clockwork", "Lighthouse", "Marzipan", "Puppetry")
_NAMES = [f"{trade} {body}" for trade in _TRADES for body in ("Guild", "Union", "Council")]


def write_positions(path: Path) -> Path:
    """Write 600 measures, always the same ones."""
    dice = random.Random(1)
    sway = {name: dice.gauss(0, 1.5) for name in _NAMES}
    lines = ["measure,organisation,position,passed,topic,date"]
    for number in range(600):
        names = dice.sample(_NAMES, 4)
        lead = (sum(map(sway.__getitem__, names[:2])) - sum(map(sway.__getitem__, names[2:]))) / 2
        passed = dice.gauss(lead, 1.7) > 0.5  # the status quo has a head start
        rest = f"{passed},{dice.choice(['tax', 'trade'])},{2000 + number // 24}-06-01"
        for name, position in zip(names, ["for", "for", "against", "against"], strict=True):
            lines.append(f"Bill {number + 1},{name},{position},{rest}")
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")
    return path
