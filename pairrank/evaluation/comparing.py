from pairrank.evaluation.holdout import compare as compare
