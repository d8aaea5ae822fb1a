"""The tables and figures of the paper and its supplement, made from the given cases."""

from pairrank_legal.reproduce.study import Reproduction, reproduce_paper

__all__ = ["Reproduction", "reproduce_paper"]
