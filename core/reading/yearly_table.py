"""The yearly series as a tidy table, which reads back to the same results."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from ..series import Series

LABEL, YEAR, VALUE, COUNTED, EFFORT = "series", "year", "value", "counted", "effort"
TRANSFORM, OFFSET, VISIT_SE = "transform", "offset", "visit_error"


def error_column(of: str) -> str:
    return f"{of}_se"


OWN_COLUMNS = (
    LABEL,
    YEAR,
    VALUE,
    COUNTED,
    EFFORT,
    error_column(VALUE),
    error_column(COUNTED),
    TRANSFORM,
    OFFSET,
    VISIT_SE,
)


def yearly_table(all_series: Sequence[Series], attributes: pd.DataFrame) -> pd.DataFrame:
    """A row for each time of each series, as `prepare` gave them, with their attributes beside them.

    The values are untransformed. A series that the reader skipped keeps one row, without a value.
    """
    usable = [not series.problem and len(series.values) > 0 for series in all_series]
    lengths = [len(series.values) if ok else 1 for series, ok in zip(all_series, usable, strict=True)]

    def column(field: str) -> np.ndarray:
        arrays = (getattr(series, field) if ok else None for series, ok in zip(all_series, usable, strict=True))
        pairs = zip(arrays, lengths, strict=True)
        return np.concatenate([np.full(length, np.nan) if own is None else own for own, length in pairs])

    def each(field: str) -> pd.Series:
        return pd.Series([getattr(series, field) for series in all_series]).repeat(lengths).reset_index(drop=True)

    years = column("times")
    years = np.nan_to_num(years, nan=np.fmin.reduce(years) if any(usable) else 1)
    frame: dict[str, Any] = {LABEL: each("label"), YEAR: years if (years % 1).any() else years.astype(int)}
    frame[VALUE] = column("untransformed")
    divided = any(series.counts is not None for series in all_series)
    if divided:
        frame |= {COUNTED: column("counts"), EFFORT: column("effort")}
    if any(series.se is not None for series in all_series):
        frame[error_column(COUNTED if divided else VALUE)] = column("se") * frame.get(EFFORT, 1)
    frame |= {TRANSFORM: each("transform"), OFFSET: each("offset")}
    if any(series.visit_se is not None for series in all_series):
        frame[VISIT_SE] = column("visit_se")
    facts = attributes.iloc[np.repeat(np.arange(len(lengths)), lengths)].reset_index(drop=True)
    facts = facts.rename(columns=lambda name: f"{name} (input)" if name in OWN_COLUMNS else name)
    return pd.concat([pd.DataFrame(frame), facts], axis=1)
