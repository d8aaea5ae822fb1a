"""What a `Fit` answers: rankings, forecasts, effects and the pairs to compare next."""
