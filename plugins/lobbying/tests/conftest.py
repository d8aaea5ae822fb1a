"""The plugin is a distribution of its own, and its tests run whether or not it is installed."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))
