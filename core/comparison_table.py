"""The table that `compare` returns: a row for each coefficient and term."""

from typing import Any

import numpy as np
import pandas as pd

from .analysis.comparing import Comparison, Mean, Term
from .messages import Interface, worded
from .prose.comparison_sentences import cautions


def _row(comparison: Comparison, k: int, term: Term, mean: Mean | None) -> dict[str, Any]:
    point = mean if k < comparison.settings.order else None
    lower, upper = point.period_limits if point else (np.nan, np.nan)
    return {
        "coefficient": list(comparison.coefficients)[k],
        "term": term.name,
        "group": term.group,
        "estimate": term.estimate[k],
        "lower": term.limits[k, 0],
        "upper": term.limits[k, 1],
        "p_value": term.p_value[k],
        "original": term.original[k],
        "n_series": term.n_series,
        "se": term.se[k],
        "df": term.df[k],
        "p_holm": term.p_holm[k],
        "by": comparison.by,
        "reference": comparison.reference if term.name == "difference" else "",
        "at": mean.at if mean and comparison.kind == "gradient" else np.nan,
        "cycle": point.cycle if point else "",
        "period": point.period if point else np.nan,
        "period_lower": lower,
        "period_upper": upper,
        "between_sd": comparison.between_sd[k],
        "synchrony": comparison.synchrony,
        "effective_sites": comparison.effective_sites[k],
        "level": comparison.settings.level,
    }


def comparison_table(comparison: Comparison, interface: Interface = "flags") -> pd.DataFrame:
    """`interface` says how the `note` column words its remedies. A new column goes last."""
    terms = [*((mean.term, mean) for mean in comparison.means), *((term, None) for term in comparison.effects)]
    rows = [_row(comparison, k, *term) for k in range(len(comparison.coefficients)) for term in terms]
    note = " ".join(worded(cautions(comparison), interface))
    return pd.DataFrame(rows).assign(note=note, cluster=comparison.clusters.name, n_clusters=len(comparison.clusters))
