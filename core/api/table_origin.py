"""The way back from a results table to the analysis behind it, which a comparison of its sites needs."""

from typing import Any

import numpy as np
import pandas as pd

from ..analysis.outcomes import Outcomes
from ..version import __version__

KEY = "origin"
_ESTIMATES = ["phi1_correct", "phi2_correct"]


class Origin(str):
    """An entry of the table's `attrs`, which pandas hands on to a selection of its rows.

    pandas also copies `attrs` at every step, and writes them to Parquet as JSON. So this is text, is never copied,
    and is plain text once it is stored.
    """

    outcomes: Outcomes | None
    record: Any  # the Analysis, Seasons or Forecasts that the table was written from

    @classmethod
    def of(cls, outcomes: Outcomes | None, record: Any = None) -> "Origin":
        origin = cls(f"arcorrect {__version__}")
        origin.outcomes, origin.record = outcomes, record
        return origin

    def __deepcopy__(self, memo: Any) -> "Origin":
        return self

    def __reduce__(self) -> tuple[type, tuple[str]]:
        return str, (str(self),)


def traced(table: pd.DataFrame) -> tuple[pd.DataFrame, Outcomes | None]:
    """The table, indexed by the rows of its outcomes; or as it is, with None, if its estimates are not theirs.

    A row is known by its index or by its label, so either may have been changed.
    """
    origin = table.attrs.get(KEY)
    if not isinstance(origin, Origin) or origin.outcomes is None or not {"series", *_ESTIMATES} <= set(table):
        return table, None
    phi = origin.outcomes.fits.phi_correct
    shown = table[_ESTIMATES[: phi.shape[1]]].to_numpy(dtype=float, na_value=np.nan)
    for known, given in (
        (range(len(phi)), table.index),
        ((one.label for one in origin.outcomes.series), table["series"]),
    ):
        row_of = {name: i for i, name in enumerate(known)}
        rows = [row_of[name] for name in given if name in row_of]
        if len(set(rows)) == len(table) and np.array_equal(phi[rows], shown, equal_nan=True):
            return table.set_axis(rows), origin.outcomes
    return table, None
