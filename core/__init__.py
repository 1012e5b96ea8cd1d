"""Bias-corrected AR(1) and AR(2) estimates for short population series."""

from .api import Result, analyse, biascorrect, compare, forecast, plot, seasons
from .errors import InputError
from .version import __version__

__all__ = ["InputError", "Result", "__version__", "analyse", "biascorrect", "compare", "forecast", "plot", "seasons"]
