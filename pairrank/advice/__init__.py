"""A user's questions to a fit: whom to pick, what a score rests on, and why a forecast is so."""

from pairrank.advice.forecasts import Forecast, forecast
from pairrank.advice.profiles import Profile, profile
from pairrank.advice.shortlists import Shortlist, shortlist

__all__ = ["Forecast", "Profile", "Shortlist", "forecast", "profile", "shortlist"]
