"""Accuracy and coverage when series are observed with error."""

from dataclasses import dataclass, replace

import numpy as np

from ..analysis.experiment import covers
from ..analysis.fits import Fits
from ..analysis.fitting import fit_series
from ..inference import calibrated, ecology
from ..numerics.ar import Array
from ..numerics.observing import standardised, with_error
from ..series import Series
from ..settings import Order, Settings
from .judged_table import Table
from .residual_trials import residual_trials
from .state_space_checks import likelihood_checks
from .validation_run import ValidationRun, truths

EDGE, POINTS = 0.8, 5
# Of log abundance, in the designs with Poisson counts.
SPREAD = 0.8


@dataclass(frozen=True)
class Design:
    """The error is a `share` of the variance, or that of Poisson counts with this `median`."""

    name: str
    share: float = 0.0
    median: float = 0.0
    n: int = 31
    order: Order = 2
    missing: int = 0
    linear: bool = False
    stated: float = 1.0  # the error variance that the analysis is given, over the true one
    index: bool = False  # whether it is given as an index, whose standard errors include the first year's

    @property
    def settings(self) -> Settings:
        return Settings(self.order, trend="linear" if self.linear else "none", error="poisson" if self.median else "se")

    def simulate(self, phi: Array, size: int, rng: np.random.Generator) -> list[Series]:
        x = standardised(phi, self.n, size, rng)
        if self.median:
            counts = rng.poisson(self.median * np.exp(SPREAD * x)).astype(float)
            return [Series("", np.log1p(one), transform="log", offset=1.0, raw=one) for one in counts]
        y, variances = with_error(x, self.share, rng)
        if self.index:
            raw = 100 * np.exp(y - y[:, :1])
            errors = raw * np.sqrt(np.expm1(variances + variances[:, :1])) * (np.arange(self.n) > 0)
            return [Series("", np.log(x), transform="log", raw=x, se=se) for x, se in zip(raw, errors, strict=True)]
        y += self.linear * np.linspace(0, 2, self.n)
        np.put_along_axis(y, 1 + rng.random((size, self.n - 2)).argsort()[:, : self.missing], np.nan, axis=1)
        return [Series("", one, se=se) for one, se in zip(y, np.sqrt(self.stated * variances), strict=True)]


@dataclass(frozen=True)
class Targets:
    bias: float = np.inf
    rmse: float = np.inf
    worst: float = 0.0
    mean: tuple[float, float] = (0.0, 1.0)


HELD = {
    Design("Share 10%", 0.1): Targets(0.06, 0.245, 0.91, (0.94, 0.975)),
    Design("Share 25%", 0.25): Targets(0.11, 0.33, 0.91, (0.94, 0.975)),
    Design("Poisson, median 15", median=15): Targets(0.065, worst=0.89),
    Design("Poisson, median 5", median=5): Targets(0.12, worst=0.89),
}
FALSE_CYCLIC = 0.06
FURTHER = (
    Design("No error"),
    Design("n = 15, share 10%", 0.1, n=15),
    Design("n = 15, share 25%", 0.25, n=15),
    Design("n = 100, share 10%", 0.1, n=100),
    Design("n = 100, share 25%", 0.25, n=100),
    Design("AR(1), share 10%", 0.1, order=1),
    Design("AR(1), share 25%", 0.25, order=1),
    Design("6 years missing, share 25%", 0.25, missing=6),
    Design("A trend, share 25%", 0.25, linear=True),
    Design("An index, share 25%", 0.25, index=True),
    Design("Share 25%, τ² stated as half", 0.25, stated=0.5),
    Design("Share 25%, τ² stated as double", 0.25, stated=2),
    Design("Share 10%, τ stated as half", 0.1, stated=0.25),
    Design("Share 10%, τ stated as double", 0.1, stated=4),
)


def _summary(fits: Fits, phi: Array) -> Array:
    """Bias, mean squared error, coverage and width: (4, order)."""
    errors, limits = fits.phi_correct[fits.fitted] - phi, fits.ci_correct[fits.fitted]
    return np.mean([errors, errors**2, covers(limits, phi), np.diff(limits)[..., 0]], axis=1)


def _at_truth(phi: Array, rng: np.random.Generator, design: Design, size: int) -> dict[str, Array]:
    series = design.simulate(phi, size, rng)
    fits = fit_series(series, design.settings)
    refined = fit_series(series, replace(design.settings, error="none", correction="refined"))
    return {
        "with": _summary(fits, phi),
        "without": _summary(refined, phi),
        "apart": np.nanmean(np.abs(fits.phi_correct - refined.phi_correct)),
        "tells little": fits.tells_little.mean(),
    }


def _row(run: ValidationRun, design: Design, size: int, targets: Targets) -> dict:
    cases = truths(EDGE, POINTS, design.order)
    found = run.over(f"error {design.name}", _at_truth, cases, design, size)
    (bias, square, coverage, width), (old_bias, old_square, old_coverage, _) = (
        np.array([at[kind] for at in found]).swapaxes(0, 1) for kind in ("with", "without")
    )
    rmse, worst, mean = np.sqrt(square.mean()), coverage.min(), coverage.mean()
    size_of_bias = np.abs(bias).mean()
    if run.quick:
        # A few series say nothing of one truth. Pooled, they give the coverage and the pull towards the middle.
        worst, size_of_bias = mean, abs(np.mean(bias * np.sign(cases)))
    of_bias, of_coverage = np.array([rmse, np.sqrt(0.95 * 0.05)]) / np.sqrt(size * cases.size)
    apart = {} if design.share or design.median else {"Distance from refined": np.mean([at["apart"] for at in found])}
    return {
        "Design": design.name,
        "Mean abs. bias": run.at_most(size_of_bias, targets.bias, of_bias),
        "Worst bias": np.abs(bias).max(),
        "RMSE": run.at_most(rmse, targets.rmse, of_bias),
        "Worst coverage": run.judge(f"{worst:.1%}", worst, low=targets.worst, error=of_coverage),
        "Mean coverage": run.judge(f"{mean:.1%}", mean, *targets.mean, error=of_coverage),
        "Width": width.mean(),
        "Tells little": f"{np.mean([at['tells little'] for at in found]):.1%}",
        "Refined: bias": np.abs(old_bias).mean(),
        "Refined: RMSE": np.sqrt(old_square.mean()),
        "Refined: worst coverage": f"{old_coverage.min():.1%}",
    } | apart


def _verdicts(phi: Array, rng: np.random.Generator, design: Design, size: int) -> list[float]:
    """The shares called cyclic and not cyclic, and the share of period intervals that hold the true period."""
    fits = fit_series(design.simulate(phi, size, rng), design.settings)
    held = covers(fits.ci_period, ecology.period(phi))
    return [np.mean(fits.cycle == calibrated.CYCLIC), np.mean(fits.cycle == calibrated.NOT_CYCLIC), held.mean()]


def _verdict_table(run: ValidationRun) -> Table:
    size, few = (20, 10) if run.quick else (1500, 300)
    roots = np.linspace(-EDGE, EDGE, POINTS)
    parabola = np.column_stack([2 * roots, -(roots**2)])
    cycles = {(k, r): [ecology.period_contour(k, -r * r), -r * r] for k, r in ((4, 0.9), (4, 0.7), (10, 0.9))}
    rows = []
    for design in list(HELD)[run.quick : 2]:
        each = run.over(f"error parabola {design.name}", _verdicts, parabola, design, size)
        false = np.mean(each, axis=0) if run.quick else np.max(each, axis=0)
        true = np.array(run.over(f"error power {design.name}", _verdicts, np.array([*cycles.values()]), design, few))
        cell = run.judge(f"{false[0]:.1%}", false[0], high=FALSE_CYCLIC, error=0.22 / np.sqrt(size * POINTS))
        row = {"Design": design.name, "False `cyclic`": cell, "False `not cyclic`": f"{false[1]:.1%}"}
        row |= {f"Found: k = {k}, r = {r}": f"{at:.0%}" for (k, r), at in zip(cycles, true[:, 0], strict=True)}
        rows.append(row | {"Period interval, worst coverage": f"{true[:, 2].min():.0%}"})
    caption = (
        f"False verdicts are the worst of {POINTS} truths on the parabola, where they are likeliest ({size:,} series "
        f"each); target for a false `cyclic`: at most {FALSE_CYCLIC:.0%}. The other columns are for true cycles of "
        f"period k and roots of modulus r ({few:,} series each)."
    )
    return Table("Observation error: the cycle verdict", caption, rows)


def observation_error(run: ValidationRun) -> list[Table]:
    many, few = 10 if run.quick else 800, 120
    held = (
        f"AR(2), n = 31, {POINTS} true values of each ψ from −{EDGE} to {EDGE}, {many:,} simulated series each; 95% "
        "intervals. The share is τ² / var(y); τ² is known, and lognormal over the years with sd 0.5. The counts' log "
        f"abundance has sd {SPREAD}, and they are analysed as log(N + 1). `refined` ignores the error, on the same "
        "series. Targets, row by row: mean absolute bias at most 0.06, 0.11, 0.065 and 0.12; coverage at least 91%, "
        "91%, 89% and 89% at every truth; and for the first two, RMSE at most 0.245 and 0.33, and mean "
        f"coverage 94–97.5%.{' This quick run pools the truths, for the bias and the worst coverage.' * run.quick}"
    )
    further = (
        f"The same design with one thing changed, and no targets; {few:,} simulated series a truth, "
        f"and {many:,} for AR(1). With so few, chance alone gives a mean absolute bias of about "
        f"{0.8 / np.sqrt(few):.0%} of the RMSE, and puts the worst coverage some "
        f"{200 * np.sqrt(0.95 * 0.05 / few):.0f} points below its true value. The last column is the mean absolute "
        "difference of the two estimates."
    )
    # A quick run takes every other design with targets, and those others that cost least.
    aims = dict(list(HELD.items())[1::2] if run.quick else HELD)
    others = [
        _row(run, design, few if design.order == 2 else many, Targets())
        for design in FURTHER
        if design.order == 1 or not run.quick
    ]
    return [
        likelihood_checks(run),
        Table("Observation error: accuracy", held, [_row(run, design, many, to) for design, to in aims.items()]),
        _verdict_table(run),
        Table("Observation error: other designs", further, others),
        residual_trials(run),
    ]
