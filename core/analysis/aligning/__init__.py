"""From what the user asks for, such as `temp:0:Dec-Mar`, to a value for each series and year."""

from .alignment import Aligned, align
from .covariate import MAX_COVARIATES, Covariate, month_run, parse_covariates
from .lookup import covariate_names

__all__ = ["MAX_COVARIATES", "Aligned", "Covariate", "align", "covariate_names", "month_run", "parse_covariates"]
