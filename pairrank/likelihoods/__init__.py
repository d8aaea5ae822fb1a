"""Likelihoods: how an outcome follows from z, the sum of a model's terms."""
