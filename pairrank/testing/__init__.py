"""Contract suites for what plugins add. Call them from tests, under any test runner.

Each raises `AssertionError`, naming the first promise that the part breaks.
"""

from pairrank.testing.evaluators import check_evaluator
from pairrank.testing.labelers import check_labeler
from pairrank.testing.likelihoods import check_likelihood
from pairrank.testing.models import check_model
from pairrank.testing.resolvers import check_resolver
from pairrank.testing.sources import check_source
from pairrank.testing.terms import check_term

__all__ = [
    "check_evaluator",
    "check_labeler",
    "check_likelihood",
    "check_model",
    "check_resolver",
    "check_source",
    "check_term",
]
