"""The results as a journal prints them: rounded, with intervals, under headings in words."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..analysis.terms import effect_labels
from ..settings import METHOD_NAMES
from . import wording


@dataclass(frozen=True)
class Entry:
    """A column. Its `values` are rounded to `decimals` if that is given, and `intervals` are text."""

    heading: str
    values: pd.Series
    meaning: str
    decimals: int | None = None
    intervals: Sequence[str] = ()

    @property
    def texts(self) -> list[str]:
        """The values as printed."""
        return [
            "" if pd.isna(x) else wording.number(x, self.decimals) if self.decimals else str(x) for x in self.values
        ]


def _rounded(heading: str, values: pd.Series, meaning: str, decimals: int, intervals: Sequence[str] = ()) -> Entry:
    # Python rounds a number as it prints it, so that an estimate agrees with its limits. Adding zero unsigns −0.0.
    return Entry(heading, values.map(lambda value: round(value, decimals) + 0.0), meaning, decimals, intervals)


def _corrected(table: pd.DataFrame, stem: str, heading: str, meaning: str, less: int = 0, decimals: int = 2) -> Entry:
    middle, *limits = (table[f"{stem}_correct{end}"] - less for end in ("", "_lower", "_upper"))
    spans = [
        " to ".join(wording.number(end, decimals) for end in ends if pd.notna(end))
        for ends in zip(*limits, strict=True)
    ]
    return _rounded(heading, middle, meaning, decimals, spans)


def _p(heading: str, values: pd.Series, meaning: str) -> Entry:
    return Entry(heading, values.map(lambda p: "" if pd.isna(p) else "<0.001" if p < 0.001 else f"{p:.3f}"), meaning)


def _years(table: pd.DataFrame) -> pd.Series:
    ends = zip(table["first_year"], table["last_year"], strict=True)
    return pd.Series(["" if pd.isna(first) else f"{first:.10g}–{last:.10g}" for first, last in ends], table.index)


def paper_table(table: pd.DataFrame) -> list[Entry]:
    """The columns between a series' name and its note. One that would be empty throughout is left out."""
    unit = wording.time_unit(table)
    periods = wording.period_spans(table)
    entries = [
        Entry("Years" if unit == "year" else "Times", _years(table), "The first and the last observation used."),
        Entry("n", table["n"], "The number of observations used."),
        _rounded("Original φ₁", table["phi1_hat"], "Before the correction.", 2),
        _corrected(table, "phi1", "Corrected φ₁", "After the correction."),
        _corrected(table, "phi1", "φ₁ − 1", "Direct density dependence: the corrected φ₁, less one.", less=1),
        _rounded("Original φ₂", table["phi2_hat"], "Before the correction.", 2),
        _corrected(table, "phi2", "Corrected φ₂", "Delayed density dependence, after the correction."),
        Entry("Regulation", table["regulation"], "Whether the test rejects a series without density dependence."),
        _p("p", table["regulation_p"], "The p-value of that test."),
        Entry("Regime", table["regime_correct"], "Where the best estimate lies. Only a verdict is a finding."),
        Entry("Cycle", table["cycle"], "Whether the data show a cycle, at the level of the intervals."),
        _rounded(
            f"Period ({unit}s)",
            table["period_correct"],
            "That of the corrected estimate, where it is cyclic. Its interval supposes that there is a cycle.",
            1,
            periods if any(periods) else (),
        ),
        _rounded(f"Trend per {unit}", table["slope"], "The slope of the fitted line, on the analysed scale.", 3),
        _rounded("Error share", table["error_share"], "Observation error's share of the series' variance.", 2),
    ]
    if table["method"].nunique() > 1:
        entries.insert(0, Entry("Estimator", table["method"].replace(METHOD_NAMES), "The original estimator."))
    return [entry for entry in entries if any(entry.intervals) or (entry.values.notna() & (entry.values != "")).any()]


def effect_entries(table: pd.DataFrame) -> list[Entry]:
    """An effect per unit may be of any size, so it has the decimals that show two digits of a narrow interval."""
    entries = []
    for stem, label in effect_labels(table).items():
        width = (table[f"{stem}_correct_upper"] - table[f"{stem}_correct_lower"]).quantile(0.1)
        decimals = max(2, int(1 - np.floor(np.log10(width)))) if width > 0 else 2
        entries += [
            _rounded(f"Original effect of {label}", table[f"{stem}_hat"], "Before the correction.", decimals),
            _corrected(table, stem, f"Effect of {label}", "On growth, per unit, after the correction.", 0, decimals),
            _p(f"p for {label}", table[f"{stem}_p"], "The p-value of no effect."),
        ]
    return entries


def as_text(table: pd.DataFrame, entries: Sequence[Entry], before_interval: str = "\n") -> pd.DataFrame:
    """With each interval in the cell of its estimate."""
    columns = {"Series": list(table["series"])}
    for entry in entries:
        pairs = zip(entry.texts, entry.intervals or [""] * len(table), strict=True)
        columns[entry.heading] = [f"{text}{before_interval}({span})".strip() if span else text for text, span in pairs]
    return pd.DataFrame(columns)


def interval_name(table: pd.DataFrame) -> str:
    kind = "credible interval" if (table["interval"] == "posterior").any() else "interval"
    return f"{wording.percent(table['level'].iloc[0])} {kind}" if len(table) else kind
