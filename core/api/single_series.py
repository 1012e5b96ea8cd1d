"""`biascorrect`: one series, or one estimate that was made elsewhere."""

from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..analysis.given_estimates import correct_estimates
from ..analysis.outcomes import Outcomes, analyse_series
from ..errors import InputError
from ..inference.regulation import verdicts
from ..messages import Message
from ..numerics.ar import Array
from ..prose.note_sentences import in_words
from ..series import Series
from ..settings import Correction, Error, Gaps, Method, Order, Settings, Trend
from .conventions import announce, exported
from .result import Result
from .time_index import placement

# A natural log of 30 would be 10¹³ animals. Values that large are taken for abundances if they also vary threefold.
LARGEST_LOG = 30
WIDEST_RATIO = 3


@exported
def biascorrect(
    x: ArrayLike | None = None,
    order: Order | None = None,
    method: Method = "mle",
    *,
    phi: ArrayLike | None = None,
    n: int | None = None,
    level: float = 0.95,
    correction: Correction = "published",
    trend: Trend = "none",
    gaps: Gaps = "auto",
    se: ArrayLike | None = None,
) -> Result:
    """Original and bias-corrected AR coefficients, with intervals, of one series or one reported estimate.

    The model is ``x[t] = a + phi1 * x[t-1] + phi2 * x[t-2] + e[t]``, with Gaussian noise e. Give either `x`, or
    `phi` and `n`.

    Parameters
    ----------
    x : array_like or pandas.Series, optional
        From 10 to 10,000 log abundances at equal time steps, with NaN for a missing one. They are analysed as they
        are, so take logs first. A pandas index that is plainly time (dates, periods, or named as a year) puts the
        values in order and makes each absent step a gap. Any other index is ignored.
    order : {1, 2}, optional
        The order of the autoregression. It is 2 for a series, and the length of `phi` for an estimate.
    method : {"mle", "cmle", "burg", "yw", "ols"}, default "mle"
        The original estimator: exact maximum likelihood, the same under R's name for it, Burg, Yule-Walker or
        least squares. With `phi`, the one that gave it.
    phi : float or pair of floats, optional
        Original estimates that were made elsewhere.
    n : int, optional
        The length of the series that gave `phi`.
    level : float, default 0.95
        The level of the intervals and of the verdicts.
    correction : {"published", "refined"}, default "published"
        The method of Sørbye, Nicolau and Rue, or this project's extension, which is not peer-reviewed. That leaves
        less bias and, given a series, calibrates the intervals.
    trend : {"none", "linear"}, default "none"
        Whether a straight line is fitted along with the coefficients, or was for `phi`. Given a series, the
        corrected intervals are then the calibrated ones under either correction.
    gaps : {"auto", "longest-run"}, default "auto"
        "auto" uses every observation with maximum likelihood, and the longest unbroken run with other estimators.
    se : float or array_like, optional
        The standard error of every value of `x`, or of each, on the scale of `x`. For the log of an abundance N with
        standard error s it is ``sqrt(log(1 + (s / N)**2))``. Observation error is then corrected for too, by a
        state-space model that takes the place of `correction`; it is this project's extension, and not peer-reviewed.
        Among positive ones, a missing, zero or negative one is replaced by their median, with a note.

    Returns
    -------
    Result
        The estimates, their intervals, and a `note` of what to be careful of.

    Raises
    ------
    InputError
        If the series or an option cannot be used, or a time index repeats. The message gives the cause.

    See Also
    --------
    analyse : Every series of a file or a table, with the logs taken for you.

    References
    ----------
    Sørbye, S. H., Nicolau, P. G. and Rue, H. (2022). Finite-sample properties of estimators for first and second
    order autoregressive processes. Statistical Inference for Stochastic Processes 25(3).

    Examples
    --------
    >>> from arcorrect import biascorrect
    >>> x = [2.1, 3.4, 3.9, 2.2, 1.5, 2.8, 4.1, 3.0, 1.9, 2.0, 3.6, 3.7, 2.5, 2.4, 2.2]
    >>> biascorrect(x, correction="refined")
    AR(2), n = 15, 95% intervals (calibrated)
           original                  corrected
    phi1   0.315 ( 0.008,  0.580)    0.342 ( 0.060,  0.582)
    phi2  -0.884 (-0.976, -0.486)   -0.936 (-0.991, -0.643)
    Regulation: regulated (p < 0.001)
    Verdict: cyclic; period 4.1 to 5.0 time steps

    Years that are absent from the index are gaps:

    >>> import pandas as pd
    >>> years = pd.Index([*range(2000, 2008), *range(2012, 2019)], name="year")
    >>> biascorrect(pd.Series(x, years)).note
    '4 years are missing; all 15 observed years are used, and none is filled in.'

    With a standard error of 0.3 for every value:

    >>> noisy = biascorrect(x, se=0.3)
    >>> noisy.phi_correct.round(2), round(noisy.error_share, 2)
    (array([ 0.41, -0.99]), 0.14)

    An estimate from the literature needs only its length and its estimator:

    >>> biascorrect(phi=[0.5, -0.4], n=15, method="burg").phi_correct.round(2)
    array([ 0.63, -0.36])
    """
    if (x is None) == (phi is None) or (phi is None) != (n is None):
        raise InputError("Give either a series x, or estimates phi together with their series length n.")
    error: Error = "none" if se is None else "se"
    settings = Settings(2 if order is None else order, method, level, correction, trend, gaps, error=error)
    if phi is None:
        return _of_series(x, se, settings)
    if se is not None:
        raise InputError("Observation error can be corrected for only in a series: give x with se, not phi.")
    given = _vector(phi, "phi")
    if len(given) not in (1, 2) or order not in (None, len(given)) or not np.isfinite(given).all():
        raise InputError("phi must be one finite coefficient for order 1, or two for order 2.")
    if not isinstance(n, Real):
        raise InputError(f"The series length n is {n!r}; it must be a whole number.")
    entry = {"series": "", "phi1": given[0], "phi2": given[1] if len(given) == 2 else np.nan, "n": n}
    return _result(correct_estimates(pd.DataFrame([entry | {"method": "", "problem": ""}]), settings))


def _vector(values: Any, name: str) -> Array:
    """Floats, with NaN for whatever the container marks as missing."""
    try:
        cells: np.ndarray = np.atleast_1d(np.ma.asarray(values, dtype=object).filled(np.nan))
        vector = np.where(pd.isna(cells), np.nan, cells).astype(float)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must hold numbers only ({error}).") from error
    if vector.ndim > 1 and vector.size != max(vector.shape):
        raise InputError(
            f"{name} must be one-dimensional, but has shape {vector.shape}. For many series use analyse()."
        )
    return vector.ravel()


def _unlogged(values: Array) -> tuple[Message, ...]:
    """A warning about values that logs would hardly be: all whole, or large and widely spread."""
    seen = values[np.isfinite(values)]
    if not len(seen) or seen.min() < 0:
        return ()
    whole, large = (seen == np.round(seen)).all(), seen.max() > max(LARGEST_LOG, WIDEST_RATIO * float(seen.min()))
    if not (whole or large):
        return ()
    logs = "np.log(x)" if seen.min() > 0 else "np.log(x + 1)"
    text = (
        "The values look like counts that have not been logged, and they are analysed as they are. "
        f"The model is for log abundance: pass {logs}, or use analyse(), which takes logs."
    )
    return (Message("not logged", text),)


def _standard_errors(se: Any, x: Any, values: Array) -> Array:
    """One for each of `values`. Two pandas Series with the same labels are matched by them."""
    if isinstance(se, pd.Series) and isinstance(x, pd.Series) and se.index.is_unique and set(se.index) == set(x.index):
        se = se.reindex(x.index)
    errors = _vector(se, "se")
    if len(errors) not in (1, len(values)):
        raise InputError(f"se has {len(errors):,} values and x has {len(values):,}. Give one for each, or one for all.")
    errors = np.broadcast_to(errors, len(values))
    seen = errors[~np.isnan(values)]
    if not ((np.isfinite(seen) & (seen > 0)).any() or (seen == 0).all()):
        raise InputError("se has no positive number. Give standard errors on the scale of x, or 0 for exact values.")
    return errors


def _of_series(x: Any, se: Any, settings: Settings) -> Result:
    values = _vector(x, "x")
    place = placement(x, len(values))
    warnings = (*place.warnings, *_unlogged(values))
    errors = None if se is None else place.spread(_standard_errors(se, x, values))
    series = Series("", place.spread(values), place.start, place.step, notes=(*warnings, *place.notes), se=errors)
    result = _result(analyse_series([series], settings))
    announce(warnings)
    return result


def _result(outcomes: Outcomes) -> Result:
    """Of a single row, which must have been fitted."""
    fits, note = outcomes.fits, in_words(outcomes.notes[0], "keywords")
    if not fits.fitted[0]:
        raise InputError(note)
    order = outcomes.settings_of(0).order
    return Result(
        phi_hat=fits.phi_hat[0, :order],
        phi_correct=fits.phi_correct[0, :order],
        ci_hat=fits.ci_hat[0, :order],
        ci_correct=fits.ci_correct[0, :order],
        n=int(outcomes.extent.n[0]),
        note=note,
        interval=str(fits.interval[0]),
        cycle=str(fits.cycle[0]),
        ci_period=fits.ci_period[0],
        slope=float(fits.slope[0]),
        level=outcomes.settings.level,
        error_share=float(fits.error_share[0]),
        regulation=str(verdicts(fits.regulation_p, outcomes.settings.level)[0]),
        regulation_p=float(fits.regulation_p[0]),
    )
