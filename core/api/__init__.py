"""The exported functions and classes. Their names, keywords and results are kept for good."""

from .coming_years import forecast
from .many_series import analyse
from .plotting import plot
from .result import Result
from .seasonal_model import seasons
from .single_series import biascorrect
from .site_comparison import compare

__all__ = ["Result", "analyse", "biascorrect", "compare", "forecast", "plot", "seasons"]
