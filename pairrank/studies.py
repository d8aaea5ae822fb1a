"""What a plugin needs for a study of its own: forecasts, metrics, tables and the figures' style."""

from pairrank.drawing.style import BLUE, GREY, ORANGE, house_style, label, save_figure
from pairrank.evaluation.backtest import Backtest, score_gaps
from pairrank.evaluation.calibration import calibration
from pairrank.evaluation.forecasts import Forecasts, side_means
from pairrank.evaluation.metrics import auc
from pairrank.evaluation.outside import OutsideRanking, list_accuracy, list_agreement
from pairrank.io.rankings import read_ranking
from pairrank.pipeline.outside import outside_rankings
from pairrank.report.comparison_tables import accuracy_table, correlation_table, figure_text
from pairrank.resolvers import sweep_thresholds

__all__ = [
    "BLUE",
    "GREY",
    "ORANGE",
    "Backtest",
    "Forecasts",
    "OutsideRanking",
    "accuracy_table",
    "auc",
    "calibration",
    "correlation_table",
    "figure_text",
    "house_style",
    "label",
    "list_accuracy",
    "list_agreement",
    "outside_rankings",
    "read_ranking",
    "save_figure",
    "score_gaps",
    "side_means",
    "sweep_thresholds",
]
