"""Labelers that read a court's opinion for who prevailed and for the type of case."""
