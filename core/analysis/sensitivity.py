"""One series refitted under ever more observation error, for those who do not know how much it has."""

from dataclasses import dataclass, replace

import numpy as np

from ..numerics.ar import Array
from ..numerics.batch import Batch, total
from ..series import Series
from ..settings import Error
from .error_variances import error_variances, known_error, on_log_scale
from .fits import Fits
from .fitting import fit_series
from .outcomes import Outcomes

LARGEST_SHARE = 0.5
STEPS = 20


@dataclass(frozen=True)
class Sensitivity:
    """Row k of `fits` assumes the same error in every year, of the size `size[k]`. The first assumes none."""

    size: Array  # a coefficient of variation if `relative`, and otherwise a standard error in the values' units
    relative: bool
    fits: Fits
    level: float
    known: dict[Error, float]  # the size that equals, on average, a kind of error that is known or assumed


def sensitivity(outcomes: Outcomes, i: int) -> Sensitivity:
    """The error's standard deviation rises in equal steps, until it is LARGEST_SHARE of the series' variance."""
    series, settings = outcomes.series[i], outcomes.settings
    batch, relative = Batch.of([series.values], settings.linear), on_log_scale(series)
    sd = float((np.sqrt(total(batch.residuals**2) / (batch.n - 1 - settings.linear)) * batch.unit)[0])

    def size(share: Array) -> Array:
        return np.sqrt(np.expm1(share * sd**2)) if relative else sd * np.sqrt(share)

    assumed = LARGEST_SHARE * np.linspace(0, 1, STEPS + 1) ** 2
    noisy = [Series("", series.values / sd, se=np.full(len(series.values), np.sqrt(share))) for share in assumed]
    fits = fit_series(noisy, replace(settings.alone, error="se", cv=None))
    known: dict[Error, float] = {}
    if (kind := known_error(series) if settings.error == "none" else settings.error) not in ("none", "census"):
        variances = error_variances(series, replace(settings.alone, error=kind))[~np.isnan(series.values)]
        known[kind] = float(size(variances.mean() / sd / sd))
    return Sensitivity(size(assumed), relative, fits, settings.level, known)
