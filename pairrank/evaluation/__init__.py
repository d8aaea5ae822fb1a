"""Scoring models, baselines and outside rankings on contests that they were not trained on."""

from pairrank.evaluation.metrics import StandardMetrics

__all__ = ["StandardMetrics"]
