"""The Caselaw Access Project's files, in the current layout and the older bulk one."""

from pairrank_legal.sources.cap.reader import read_cases

__all__ = ["read_cases"]
