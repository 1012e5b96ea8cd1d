"""The table of `seasons`: a row for each term of each mean and site, and one for a site that was skipped."""

import numpy as np
import pandas as pd

from .analysis.seasonal import Estimates, Seasons
from .messages import Interface, worded
from .prose.season_sentences import term_label


def _rows(result: Seasons, term: str, found: Estimates, groups: tuple[str, ...], notes: list[str]) -> pd.DataFrame:
    fitted = np.isfinite(found.estimate)
    listed = fitted.copy()
    listed[:, 0, 0] = True
    at = row, to, back = np.nonzero(listed)
    shown = fitted[at]
    density = np.array([[term_label(result, own, k + 1) for k in range(fitted.shape[2])] for own in range(2)])

    def texts(values: object) -> pd.Series:
        return pd.Series(values, dtype="str")

    return pd.DataFrame(
        {
            "term": texts([term] * len(row)),
            "series": texts([found.labels[i] or "all" for i in row]),
            "to": texts(np.where(shown, np.array(result.names)[to], "")),
            "lag": pd.Series(back + 1, dtype="Int64").where(shown),
            **{name: getattr(found, name)[at] for name in ("estimate", "lower", "upper", "original")},
            "note": texts([notes[i] for i in row]),
            "density": texts(np.where(shown, density[to, back], "")),
            "n": pd.Series(found.n[row, to]).where(shown).astype("Int64"),
            "group": texts([groups[i] for i in row]),
            "level": result.settings.level,
        }
    )


def seasons_table(result: Seasons, interface: Interface = "flags") -> pd.DataFrame:
    """`interface` says how the `note` column words its remedies. A new column goes last."""
    means = _rows(result, "mean", result.means, result.means.labels, [""] * len(result.means.labels))
    sites = _rows(
        result, "site", result.sites, result.groups, [" ".join(worded(own, interface)) for own in result.notes]
    )
    return pd.concat([means, sites], ignore_index=True)
