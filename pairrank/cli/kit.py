"""What a plugin's commands need to behave like the built-in ones. It imports no heavy library."""

from pairrank.cli.against import against_options
from pairrank.cli.options import (
    data_command,
    format_option,
    load_dataset,
    registry,
    table_options,
)
from pairrank.cli.out import check_out_file, out_folder, results_folder
from pairrank.cli.terminal import echo, print_frame, print_funnel, print_json, progress_bars, say

__all__ = [
    "against_options",
    "check_out_file",
    "data_command",
    "echo",
    "format_option",
    "load_dataset",
    "out_folder",
    "print_frame",
    "print_funnel",
    "print_json",
    "progress_bars",
    "registry",
    "results_folder",
    "say",
    "table_options",
]
