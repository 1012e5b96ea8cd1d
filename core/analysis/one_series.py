"""A closer look at one fitted series. Nothing here changes its results."""

from dataclasses import replace

import numpy as np

from ..inference import sampling
from ..numerics.ar import Array
from ..numerics.link import to_link
from ..settings import CHOICES, METHOD_NAMES
from .analysis import Analysis
from .corrections import corrector_for
from .diagnostics import Diagnostics, diagnose
from .outcomes import Outcomes, analyse_series

ESTIMATES = ("hat", "correct")
CLOUD_DRAWS = 600


def _original(outcomes: Outcomes, i: int) -> tuple[Array, int]:
    """φ̂, (order,), and the length of its series."""
    return outcomes.fits.phi_hat[i, : outcomes.settings_of(i).order], int(outcomes.extent.n[i])


def densities(outcomes: Outcomes, i: int) -> dict[str, tuple[sampling.Density, ...]]:
    curves = corrector_for(outcomes.settings_of(i)).densities(outcomes.series[i], *_original(outcomes, i))
    return dict(zip(ESTIMATES, curves, strict=True))


def cloud(outcomes: Outcomes, i: int) -> dict[str, Array]:
    draws = corrector_for(outcomes.settings_of(i)).cloud(outcomes.series[i], *_original(outcomes, i), CLOUD_DRAWS)
    return dict(zip(ESTIMATES, draws, strict=True))


def region(outcomes: Outcomes, i: int) -> list[Array]:
    """The outlines of the joint region, where the series has a cycle verdict to go with them."""
    return corrector_for(outcomes.settings_of(i)).region(outcomes.series[i]) if outcomes.fits.cycle[i] else []


def distribution(outcomes: Outcomes, i: int) -> sampling.Distribution:
    """Of the original estimator on the link scale. As in the paper, the estimate stands for the truth."""
    return sampling.distribution(*_original(outcomes, i), outcomes.settings_of(i))


def on_link_scale(outcomes: Outcomes, i: int) -> Array:
    return to_link(_original(outcomes, i)[0][:, None], outcomes.settings_of(i).estimator)[:, 0]


def checks(outcomes: Outcomes, i: int) -> Diagnostics:
    return diagnose(outcomes.series[i].values, _original(outcomes, i)[0], outcomes.settings)


def trend_line(outcomes: Outcomes, i: int) -> Array | None:
    """The fitted slope, through the centre of the observations."""
    slope, values = outcomes.fits.slope[i], outcomes.series[i].values
    if np.isnan(slope):
        return None
    steps = np.arange(len(values))
    return np.nanmean(values) + slope * (steps - steps[~np.isnan(values)].mean())


def every_estimator(analysis: Analysis, i: int) -> list[Outcomes]:
    """Series i under each estimator, whose name is its label. They may use different stretches of it."""
    series = analysis.prepared.series[i]
    return [
        analyse_series([replace(series, label=METHOD_NAMES[method])], replace(analysis.settings, method=method))
        for method in CHOICES["method"]
    ]
