"""The command line. Nothing here imports numpy, pandas or scipy until a command runs."""

from pairrank.cli.app import main

__all__ = ["main"]
