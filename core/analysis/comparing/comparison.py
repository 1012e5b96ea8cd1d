"""The record of a comparison of sites. Tables, sentences and figures are all made from it."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from ...numerics.ar import Array
from ...settings import Settings
from ..notes import Note
from .clusters import Clusters
from .predictor import Kind


@dataclass(frozen=True, eq=False)
class Term:
    """A mean, a group's difference from the reference group, or the slope per unit. Arrays are (coefficients,)."""

    name: Literal["mean", "difference", "slope"]
    group: str  # empty unless groups are compared
    n_series: int
    estimate: Array
    limits: Array  # (coefficients, 2)
    se: Array
    df: Array
    p_value: Array  # NaN for a mean of φ
    p_holm: Array  # of a difference: allowing for the number of groups set against the reference
    original: Array  # the same figure from the original estimates

    def times(self, factor: float) -> "Term":
        """A slope for another unit of the attribute. `factor` is positive."""
        return replace(
            self, **{name: getattr(self, name) * factor for name in ("estimate", "limits", "se", "original")}
        )


@dataclass(frozen=True, eq=False)
class Mean:
    """A point of the triangle: the mean of all sites or of a group, or the fitted line at one value."""

    term: Term
    at: float  # on the attribute's axis, where groups stand at 0, 1, ...; NaN without an attribute
    region: Array  # (points, 2), the outline of its confidence region; empty for AR(1)
    cycle: str  # the verdict; empty for AR(1)
    period: float  # in units of time; NaN unless the point is cyclic
    period_limits: tuple[float, float]  # the upper may be infinite; NaN if the verdict is "not cyclic"


@dataclass(frozen=True, eq=False)
class Band:
    """The fitted line over the attribute's range. For AR(2), `fit` starts with its path on the triangle."""

    x: Array  # (K,)
    fit: Array  # (K, coefficients)
    limits: Array  # (K, coefficients, 2), pointwise
    original: Array  # (K, coefficients)
    ends: tuple[Mean, Mean]  # at the lowest and the highest value


@dataclass(frozen=True)
class Driver:
    """What it takes to put a covariate's effect into words."""

    alignment: str
    sd: float  # of the covariate over the years, at the typical site
    logged: bool  # whether every series was, so that growth is a ratio


@dataclass(frozen=True, eq=False)
class Comparison:
    kind: Kind
    by: str  # the attribute's name; empty for the kind "mean"
    settings: Settings
    coefficients: dict[str, str]  # each one's name and label: the φ, then the effects of covariates
    drivers: tuple[Driver, ...]  # one for each of those effects
    rows: np.ndarray  # (S,), the series compared, as rows of the results table
    x: Array  # (S,), their values of the attribute, or their groups' places 0, 1, ...
    weights: Array  # (S,), summing to one; those of φ
    step: float  # their time step
    time_unit: str  # of periods: "year" where the times are calendar years
    means: tuple[Mean, ...]  # one, or one for each group in the order of their places
    effects: tuple[Term, ...]  # of the attribute: the differences, or the slope
    reference: str  # the group that differences are taken from
    band: Band | None
    between_sd: Array  # (coefficients,): how far sites truly lie from their group's mean or the line
    synchrony: float  # the mean correlation of two sites' yearly shocks; NaN if no two share enough years
    effective_sites: Array  # (coefficients,): as many independent sites would give their mean as precisely
    clusters: Clusters
    question: dict[str, str]  # the options that repeat it
    notes: tuple[Note, ...]  # who was left out, and cautions

    @property
    def groups(self) -> tuple[str, ...]:
        return tuple(mean.term.group for mean in self.means) if self.kind == "groups" else ()
