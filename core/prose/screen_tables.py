"""Tables for reading on screen, under headings in words. Downloads always hold the whole results table."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from ..analysis.diagnostics import Diagnostics
from ..analysis.terms import effect_labels, effect_names
from ..settings import METHOD_NAMES
from . import wording

DECIMALS = 2
MOST_NAMED = 12
REGIME = "Best estimate of regime"


def _intervals(table: pd.DataFrame, column: str, minus: str) -> list[str]:
    limits = zip(table[f"{column}_lower"].tolist(), table[f"{column}_upper"].tolist(), strict=True)
    return ["" if pd.isna(lower) else wording.span(lower, upper).replace("−", minus) for lower, upper in limits]


def _has_any(values: Any) -> bool:
    return any(not pd.isna(value) and value != "" for value in np.asarray(values, object))


def compact_results(table: pd.DataFrame, attributes: Sequence[str] = (), minus: str = "−") -> pd.DataFrame:
    """Headings in words, an interval in one cell, and no column that is empty throughout."""
    level, unit = wording.percent(table["level"].iloc[0]), wording.time_unit(table)
    columns: dict[str, Any] = {"Series": table["series"]}
    if table["method"].nunique() > 1:
        columns["Estimator"] = table["method"].replace(METHOD_NAMES)
    columns["n"] = table["n"]
    if (table["n_missing"] > 0).any():
        columns["Missing"] = table["n_missing"]
    for stem, symbol in wording.symbols(table["order"].max()).items():
        for estimate, name in wording.ESTIMATES.items():
            # What would be rounded to −0.00 is zero.
            values = table[f"{stem}_{estimate}"]
            columns[f"{symbol} {name.lower()}"] = np.where(values.to_numpy().round(DECIMALS) == 0, 0.0, values)
        columns[f"{symbol} {level} interval"] = _intervals(table, f"{stem}_correct", minus)
    for stem, label in effect_labels(table).items():
        columns[f"Effect of {label}"] = table[f"{stem}_correct"].map(lambda value: float(f"{value:.3g}"))
    columns["Regulation"], columns["Cycle"] = table["regulation"], table["cycle"]
    columns[REGIME] = table["regime_correct"].where(table["status"] == "ok", "skipped")
    columns[f"Period ({unit}s)"] = table["period_correct"]
    columns["Period interval"] = wording.period_spans(table)
    columns[f"Slope per {unit}"] = table["slope"]
    columns["Error share"] = table["error_share"]
    for name in (name for name in attributes if not table[name].equals(table["series"])):
        columns[f"{name} (input)" if name in (*columns, "Note") else name] = table[name]
    columns["Note"] = table["note"]
    filled = {name: values for name, values in columns.items() if name == "Series" or _has_any(values)}
    return pd.DataFrame(filled, index=table.index)


def decimals(shown: pd.DataFrame) -> dict[str, int]:
    """How far to round each column of `compact_results`."""
    places = {"φ": DECIMALS, "Period (": 1, "Slope per": 4, "Error share": 2}
    numbers = shown.select_dtypes("float").columns
    return {name: digits for name in numbers for start, digits in places.items() if name.startswith(start)}


def reasons(table: pd.DataFrame) -> pd.DataFrame:
    """Why series were skipped: a row for each reason, with the series that it applies to."""
    skipped = table[table["status"] != "ok"].groupby("note", sort=False)["series"]
    rows = [(wording.first_few(group.tolist(), MOST_NAMED), note) for note, group in skipped]
    return pd.DataFrame(rows, columns=["Series", "Reason"])


def estimates(row: pd.Series) -> pd.DataFrame:
    """One row's coefficients with their intervals, original beside corrected."""
    symbols, effects = wording.symbols(row["order"]), effect_names(row)

    def effect(column: str) -> str:
        point, lower, upper = (f"{row[column + end]:.3g}".replace("-", "−") for end in ("", "_lower", "_upper"))
        return f"{point} ({lower} to {upper})"

    return pd.DataFrame(
        {
            name: [wording.with_interval(row, f"{stem}_{estimate}") for stem in symbols]
            + [effect(f"{stem}_{estimate}") for stem in effects]
            for estimate, name in wording.ESTIMATES.items()
        },
        index=[*symbols.values(), *(row[f"{stem}_label"] for stem in effects)],
    )


def verdicts(row: pd.Series, unit: str) -> dict[str, str]:
    """What the tests say of one series, and where its estimate lies, which is no test."""
    p, period = row["regulation_p"], row["period_correct"]
    evidence = "" if pd.isna(p) else f" ({wording.p_value(p)})"
    length = "" if pd.isna(period) else f", {period:.1f} {unit}s"
    said = {
        "Regulation": row["regulation"] + evidence,
        "Cycle": row["cycle"],
        "Best estimate": row["regime_correct"] + length,
    }
    return {title: words for title, words in said.items() if words}


def aicc_table(diagnostics: Diagnostics) -> pd.DataFrame:
    values = np.array(list(diagnostics.aicc.values()))
    names = [f"AR({order})" if order else "AR(0), no memory" for order in diagnostics.aicc]
    return pd.DataFrame({"Model": names, "AICc": values, "ΔAICc": values - values.min()})


def performance(summary: pd.DataFrame, level: float) -> pd.DataFrame:
    """`Experiment.summary` under headings in words."""
    return pd.DataFrame(
        {
            "Estimate": summary["estimate"].str.capitalize() + " " + summary["coefficient"].map(wording.symbols(2)),
            "Mean": summary["mean"],
            "Bias": summary["bias"],
            "RMSE": summary["rmse"],
            f"Coverage of the {wording.percent(level)} interval": summary["coverage"],
            "Its mean width": summary["width"],
        }
    )
