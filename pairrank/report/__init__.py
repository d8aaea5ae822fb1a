"""The report: one page that works offline, written for a reader who is not a statistician."""

from pairrank.report.writing import write_report

__all__ = ["write_report"]
