"""What a plugin's commands need to behave like the built-in ones. It imports no heavy library."""

from pairrank.cli.options import (
    data_command,
    format_option,
    load_dataset,
    registry,
    table_options,
)
from pairrank.cli.terminal import echo, print_frame, print_funnel, print_json, progress_bars, say

__all__ = [
    "data_command",
    "echo",
    "format_option",
    "load_dataset",
    "print_frame",
    "print_funnel",
    "print_json",
    "progress_bars",
    "registry",
    "say",
    "table_options",
]
