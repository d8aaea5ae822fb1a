"""Amounts and durations beside the wins: their fits, ratios, rankings and forecasts."""
