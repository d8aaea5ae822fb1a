import numpy as np
import pandas as pd
import pytest
from scipy.special import expit


@pytest.fixture
def league():
    """Two years of games among twelve teams, one a day, with a home advantage."""
    generator = np.random.default_rng(5)
    size, strength = 730, np.linspace(-1.5, 1.5, 12)
    a = generator.integers(12, size=size)
    b = (a + generator.integers(1, 12, size)) % 12
    return pd.DataFrame(
        {
            "a": [f"team {k}" for k in a],
            "b": [f"team {k}" for k in b],
            "outcome": (generator.random(size) < expit(strength[a] - strength[b] + 0.7)) * 1.0,
            "type": generator.choice(["cup", "league"], size),
            "date": pd.date_range("2021-01-01", periods=size),
            "id": [f"g{k}" for k in range(size)],
        }
    )
