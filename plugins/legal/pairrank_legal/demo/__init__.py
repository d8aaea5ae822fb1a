"""Fictional court records with known firm strengths, in the formats of the real ones."""

from pairrank_legal.demo.files import DemoFiles, write_demo

__all__ = ["DemoFiles", "write_demo"]
