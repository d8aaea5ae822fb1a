import pytest

import pairrank


@pytest.fixture
def write(tmp_path):
    """Save text in which a slash between spaces ends a line, and give the file's path."""

    def write(text, name="games.csv"):
        (tmp_path / name).write_text(text.replace(" / ", "\n") + "\n", encoding="utf-8")
        return tmp_path / name

    return write


@pytest.fixture
def read(write):
    return lambda text, **columns: pairrank.read_games(write(text), **columns)
