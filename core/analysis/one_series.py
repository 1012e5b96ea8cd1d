"""A closer look at one fitted series. Nothing here changes its results."""

from dataclasses import replace

import numpy as np

from ..inference import sampling
from ..numerics.ar import Array
from ..numerics.link import to_link
from ..settings import CHOICES, METHOD_NAMES
from .analysis import Analysis
from .corrections import corrector_for
from .diagnostics import Diagnostics, diagnose, residual_checks
from .effects import regression_aicc
from .notes import Note
from .outcomes import Outcomes, analyse_series
from .with_covariates import given_covariates

ESTIMATES = ("hat", "correct")
CLOUD_DRAWS = 600
SHIFTS = ("level step", "slow swell")


def _original(outcomes: Outcomes, i: int) -> tuple[Array, int]:
    """φ̂, (order,), and the length of its series."""
    return outcomes.fits.phi_hat[i, : outcomes.settings_of(i).order], int(outcomes.extent.n[i])


def densities(outcomes: Outcomes, i: int) -> dict[str, tuple[sampling.Density, ...]]:
    if effects := outcomes.effects:
        return {kind: effects.ellipse(i, kind == "correct").densities() for kind in ESTIMATES}
    curves = corrector_for(outcomes.settings_of(i)).densities(outcomes.series[i], *_original(outcomes, i))
    return dict(zip(ESTIMATES, curves, strict=True))


def cloud(outcomes: Outcomes, i: int) -> dict[str, Array]:
    if effects := outcomes.effects:
        return {kind: effects.ellipse(i, kind == "correct").draws(CLOUD_DRAWS) for kind in ESTIMATES}
    draws = corrector_for(outcomes.settings_of(i)).cloud(outcomes.series[i], *_original(outcomes, i), CLOUD_DRAWS)
    return dict(zip(ESTIMATES, draws, strict=True))


def region(outcomes: Outcomes, i: int) -> list[Array]:
    """The outlines of the joint region, where the series has a cycle verdict to go with them."""
    if not outcomes.fits.cycle[i]:
        return []
    if outcomes.effects:
        return [outcomes.effects.ellipse(i).region(outcomes.settings.level)]
    return corrector_for(outcomes.settings_of(i)).region(outcomes.series[i])


def distribution(outcomes: Outcomes, i: int) -> sampling.Distribution:
    """Of the original estimator on the link scale. As in the paper, the estimate stands for the truth."""
    return sampling.distribution(*_original(outcomes, i), outcomes.settings_of(i))


def on_link_scale(outcomes: Outcomes, i: int) -> Array:
    return to_link(_original(outcomes, i)[0][:, None], outcomes.settings_of(i).estimator)[:, 0]


def checks(outcomes: Outcomes, i: int) -> Diagnostics:
    if outcomes.effects:
        aicc = regression_aicc(outcomes.series[i], outcomes.settings)
        residuals = outcomes.effects.regressions.residuals[i]
        shift = tuple(one for one in outcomes.notes[i] if isinstance(one, Note) and one.kind in SHIFTS)
        return replace(residual_checks(residuals, outcomes.settings.order, aicc, outcomes.settings.level), shift=shift)
    return diagnose(outcomes.series[i], _original(outcomes, i)[0], outcomes.settings)


def trend_line(outcomes: Outcomes, i: int) -> Array | None:
    """The fitted slope, through the centre of the observations."""
    slope, values = outcomes.fits.slope[i], outcomes.series[i].values
    if np.isnan(slope):
        return None
    steps = np.arange(len(values))
    return np.nanmean(values) + slope * (steps - steps[~np.isnan(values)].mean())


def without_covariates(outcomes: Outcomes, i: int) -> Outcomes:
    """Series i by the same method and over the same span, so that only the covariates make the difference."""
    series = replace(outcomes.series[i], covariates=np.empty((len(outcomes.series[i].values), 0)))
    return given_covariates(analyse_series([series], outcomes.settings.alone), (), outcomes.settings)


def every_estimator(analysis: Analysis, i: int) -> list[Outcomes]:
    """Series i alone under each estimator, whose name is its label. They may use different stretches of it."""
    series = analysis.prepared.series[i]
    return [
        analyse_series([replace(series, label=METHOD_NAMES[method])], replace(analysis.settings.alone, method=method))
        for method in CHOICES["method"]
    ]
