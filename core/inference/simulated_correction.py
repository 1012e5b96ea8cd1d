"""Least squares on lags and regressors, corrected by simulating the fit: the paper's idea without its tables.

The bias depends on the regressors, so each series is simulated with its own, and with its own gaps and first values.
The mean error of refitting those paths is subtracted, and that is done once more from the result.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtr, stdtrit

from ..numerics.ar import Array
from ..numerics.dynamic_regression import Equation, held, lagged, simulate, usable

PAIRS = 200  # of antithetic paths
ROUNDS = 2
# With fewer residual degrees of freedom, a few wild refits decide their mean error.
LEAST_FREEDOM = 3
# Corrected dynamics are stationary, and stay so when printed.
LARGEST_ROOT = 0.999
# Of columns with unit length: one that is this near a combination of the others is taken to be one.
DEPENDENT = 1e-6
MOST_CELLS = 2**17
TOO_FEW, COLLINEAR, EXACT = "too few", "collinear", "exact"


@dataclass(frozen=True)
class Regressions:
    """Row i is series i. Its terms are the lags and then the regressors, per unit. With a fault they are NaN."""

    original: Array  # (B, phases, terms)
    corrected: Array
    covariance: Array  # (B, phases, terms, terms), that of least squares
    freedom: Array  # (B, phases): the rows used, less the terms and the constant
    fault: np.ndarray  # (B,): empty, TOO_FEW rows, COLLINEAR regressors, or a series that obeys an EXACT relation
    residuals: tuple[Array, ...]  # of least squares, one for each value; NaN in the rows that were not used

    @property
    def se(self) -> Array:
        return np.sqrt(np.diagonal(self.covariance, axis1=2, axis2=3))

    def limits(self, estimate: Array, level: float) -> Array:
        """(B, phases, terms, 2): `original` or `corrected` ± t × the standard error."""
        reach = stdtrit(self.freedom, (1 + level) / 2)[..., None] * self.se
        return np.stack([estimate - reach, estimate + reach], axis=-1)

    @property
    def p(self) -> Array:
        """Of each corrected term against zero, two-sided."""
        return 2 * stdtr(self.freedom[..., None], -np.abs(self.corrected) / self.se)


def _standardised(columns: Array, rows: np.ndarray) -> tuple[Array, Array]:
    """Columns (T, m) from -1 to 1 about their mean in these rows, and their units. Constant ones become zero."""
    centred = columns - columns[rows].mean(axis=0)
    unit = np.abs(centred[rows]).max(axis=0)
    varies = unit > 1e-12 * np.abs(columns[rows]).max(axis=0)
    return centred / np.where(varies, unit, np.inf), unit


def _dependent(columns: Array) -> bool:
    length = np.linalg.norm(columns, axis=0)
    return not length.all() or np.linalg.svd(columns / length, compute_uv=False)[-1] < DEPENDENT


def _covariance(design: Array, lags: int) -> Array | str:
    """Of least squares for the used rows [1, lags, z, x], or the fault that prevents it."""
    if _dependent(design):
        return COLLINEAR if _dependent(np.delete(design[:, :-1], np.s_[1 : 1 + lags], axis=1)) else EXACT
    r = np.linalg.qr(design)[1]
    root = np.linalg.inv(r[1:-1, 1:-1])
    return root @ root.T * r[-1, -1] ** 2 / (len(design) - len(r) + 1)


def _shocks(x: Array) -> Array:
    """(T, PAIRS), from a stream of the series' own, so that sites share no simulation error.

    The seed is the standardised series, rounded: neither its unit nor a machine's last bit changes it.
    """
    seed = np.round(1000 * x).astype(np.int64) % 2**32
    return np.random.default_rng(seed.astype(np.uint32)).standard_normal((len(x), PAIRS))


def _mean_fit(equation: Equation, paths: Array, shocks: Array) -> Array:
    """The mean (B, terms) of least squares over the paths.

    Most of its scatter follows Σ x_{t-j} e_t, whose mean is exactly zero. So those sums serve as control variates.
    """
    columns = equation.columns(paths)
    sums = [np.einsum("brs,brs->bs", lag, shocks[:, equation.rows]) for lag in columns[:-1]]
    controls = np.stack([np.ones_like(sums[0]), *sums], axis=1)
    controls = (controls[..., :PAIRS] + controls[..., PAIRS:]) / 2
    fits = equation.fit(paths)
    fits = (fits[..., :PAIRS] + fits[..., PAIRS:]) / 2
    return np.linalg.solve(controls @ controls.swapaxes(1, 2), controls @ fits.swapaxes(1, 2))[:, 0]


def _fit_alike(x: Array, z: Array, used: np.ndarray, lags: int, phases: int, rounds: int) -> tuple[Array, ...]:
    """Original and corrected terms, and residuals, for standardised x (B, T) and z (B, T, k), zero where unknown.

    Paths keep the real values before the first used row. They run on through gaps, with an unknown z at its mean.
    """
    equations = [Equation.of(z, used, lags, phase, phases) for phase in range(phases)]
    original = np.stack([one.fit(x[..., None])[..., 0] for one in equations], axis=1)
    shocks = np.array([_shocks(one) for one in x])
    shocks, begun = np.concatenate([shocks, -shocks], axis=2), np.maximum.accumulate(used, axis=1)
    corrected, residuals = original.copy(), np.full(x.shape, np.nan)
    for _ in range(rounds):
        phi = held(corrected[..., :lags], LARGEST_ROOT)
        truth, mean, sigma = np.empty_like(original), np.zeros_like(x), np.zeros_like(x)
        for k, one in enumerate(equations):
            slopes, left = one.given(x, phi[:, k])
            truth[:, k] = np.hstack([phi[:, k], slopes[:, 1:]])
            mean[:, one.rows] = slopes[:, :1] + (z[:, one.rows] * slopes[:, None, 1:]).sum(axis=2)
            freedom = one.used.sum(axis=1) - original.shape[2] - 1
            sigma[:, one.rows] = np.sqrt((left**2).sum(axis=1, keepdims=True) / freedom)
        drive = np.where(begun, mean, x)[..., None] + (sigma * begun)[..., None] * shocks
        paths = simulate(phi[:, np.arange(x.shape[1]) % phases] * begun[..., None], drive)
        corrected = original - np.stack([_mean_fit(one, paths, shocks) for one in equations], axis=1) + truth
    corrected[..., :lags] = held(corrected[..., :lags], LARGEST_ROOT)
    for k, one in enumerate(equations):
        residuals[:, one.rows] = one.given(x, original[:, k, :lags])[1]
    return original, corrected, np.where(used, residuals, np.nan)


def regress(
    values: Sequence[Array] | Array,
    regressors: Sequence[Array] | Array | None,
    lags: int,
    phases: int = 1,
    progress: Callable[[float], None] | None = None,
    rounds: int = ROUNDS,
) -> Regressions:
    """Fits series (T,) of any lengths, each with its regressors (T, k), on the rows whose terms are all known.

    NaN marks what is missing. Row t belongs to phase t mod `phases`. No series' result depends on the others.
    """
    zs = [np.empty((len(x), 0)) for x in values] if regressors is None else regressors
    size, terms = len(values), lags + (zs[0].shape[1] if len(zs) else 0)
    original, corrected = np.full((2, size, phases, terms), np.nan)
    covariance, freedom = np.full((size, phases, terms, terms), np.nan), np.empty((size, phases))
    fault, residuals = np.full(size, "", dtype=object), [np.full(len(x), np.nan) for x in values]
    alike: dict[int, list[tuple]] = {}
    for i, (x, z) in enumerate(zip(values, zs, strict=True)):
        used, phase = usable(x, z, lags), np.arange(len(x)) % phases
        freedom[i] = np.bincount(phase[used], minlength=phases) - terms - 1
        if freedom[i].min() < LEAST_FREEDOM:
            fault[i] = TOO_FEW
            continue
        both, unit = _standardised(np.column_stack([z, x]), used)
        design = np.column_stack([np.ones(len(x)), lagged(both[:, -1], lags), both])
        found = [_covariance(design[used & (phase == k)], lags) for k in range(phases)]
        fault[i] = next((one for one in found if isinstance(one, str)), "")
        if not fault[i]:
            scale = np.r_[np.ones(lags), unit[-1] / unit[:-1]]
            covariance[i] = np.array(found) * np.outer(scale, scale)
            alike.setdefault(len(x), []).append((i, np.nan_to_num(both), used, scale, unit[-1]))
    done = size - sum(map(len, alike.values()))
    for length, waiting in alike.items():
        most = max(1, MOST_CELLS // (2 * PAIRS * length))
        for start in range(0, len(waiting), most):
            rows, both, used, scale, unit = map(np.array, zip(*waiting[start : start + most], strict=True))
            first, second, left = _fit_alike(both[..., -1], both[..., :-1], used, lags, phases, rounds)
            original[rows], corrected[rows] = first * scale[:, None], second * scale[:, None]
            for i, own in zip(rows, left * unit[:, None], strict=True):
                residuals[i] = own
            done += len(rows)
            if progress:
                progress(done / size)
    return Regressions(original, corrected, covariance, freedom, fault, tuple(residuals))
