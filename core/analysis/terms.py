"""Estimates by name. φ1 and φ2 are two terms, and each covariate's effect is another."""

from dataclasses import dataclass

import pandas as pd

from ..numerics.ar import Array

COEFFICIENTS = {"phi1": "φ₁", "phi2": "φ₂"}
# What follows an effect's name in each of its columns, in their order.
EFFECT_ENDINGS = (
    *("_hat", "_correct", "_correct_lower", "_correct_upper", "_p"),
    *("_hat_lower", "_hat_upper", "_sd", "_label", "_alignment"),
)


@dataclass(frozen=True)
class Term:
    """One quantity, estimated for each of B series. Its columns in the results table begin with `name`."""

    name: str
    label: str
    hat: Array  # (B,)
    correct: Array
    ci_hat: Array  # (B, 2)
    ci_correct: Array

    def columns(self) -> dict[str, Array]:
        return {
            f"{self.name}_{kind}{end}": values
            for kind, point, limits in (("hat", self.hat, self.ci_hat), ("correct", self.correct, self.ci_correct))
            for end, values in zip(("", "_lower", "_upper"), (point, *limits.T), strict=True)
        }


def effect_names(table: pd.DataFrame | pd.Series) -> list[str]:
    """Of a results table, or of one of its rows."""
    columns = table.keys()
    stems = (str(name).removesuffix("_label") for name in columns if str(name).startswith("effect_"))
    return [stem for stem in stems if all(stem + ending in columns for ending in EFFECT_ENDINGS)]


def effect_labels(table: pd.DataFrame) -> dict[str, str]:
    """The name of each effect in a results table, and how it is printed."""
    return {name: next(iter(table[f"{name}_label"]), name) for name in effect_names(table)}
