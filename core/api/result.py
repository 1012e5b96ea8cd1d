"""What `biascorrect` returns."""

import textwrap
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..numerics.ar import Array
from ..prose import wording

LINE_WIDTH = 79


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Result:
    """The original and the bias-corrected AR coefficients of one series, with their intervals.

    Attributes
    ----------
    phi_hat, phi_correct : ndarray of shape (order,)
        The original and the corrected estimates. Direct density dependence is ``phi_correct[0] - 1``.
    ci_hat, ci_correct : ndarray of shape (order, 2)
        The lower and the upper limit of each.
    n : int
        The number of observations used.
    note : str
        What to be careful of, in plain words. Empty if there is nothing.
    interval : str
        How `ci_correct` was made, such as "sampling" (the paper's way), "calibrated", or "posterior" (with `se`).
    regulation : str
        "regulated" if a random walk is rejected, and else "undetermined". Empty for an estimate without its series.
    regulation_p : float
        The p-value of that test.
    cycle : str
        "cyclic", "not cyclic" or "undetermined". Empty for AR(1), and for an estimate without its series.
    ci_period : ndarray of shape (2,)
        The interval of the cycle's period, in time steps. The upper limit may be infinite. NaN if there is none.
    slope : float
        The fitted trend, per time step. NaN without one.
    level : float
        The level of the intervals and of the verdicts.
    error_share : float
        With `se`, the error's share of the series' variance, at most 1. NaN without.

    Examples
    --------
    >>> from arcorrect import biascorrect
    >>> result = biascorrect(phi=[0.5, -0.4], n=15, method="burg")
    >>> result
    AR(2), n = 15, 95% intervals (sampling)
           original                  corrected
    phi1   0.500 (-0.164,  0.937)    0.628 (-0.198,  1.053)
    phi2  -0.400 (-0.803,  0.062)   -0.362 (-0.894,  0.308)
    >>> result.phi_correct.round(2)
    array([ 0.63, -0.36])
    """

    phi_hat: Array
    phi_correct: Array
    ci_hat: Array
    ci_correct: Array
    n: int
    note: str
    interval: str
    cycle: str
    ci_period: Array
    slope: float
    level: float = 0.95
    error_share: float = np.nan
    regulation: str = ""
    regulation_p: float = np.nan

    def to_frame(self) -> pd.DataFrame:
        """The estimates as a table, with a row for each coefficient.

        Returns
        -------
        pandas.DataFrame
            `coefficient` is "phi1" or "phi2". `estimate`, `lower` and `upper` are the corrected estimate and its
            limits, and `original`, `original_lower` and `original_upper` those before correction.

        Examples
        --------
        >>> from arcorrect import biascorrect
        >>> biascorrect(phi=0.5, n=20).to_frame().round(2)
          coefficient  estimate  lower  upper  original  original_lower  original_upper
        0        phi1      0.68  -0.06   0.94       0.5           -0.09            0.73
        """
        return pd.DataFrame(
            {
                "coefficient": [f"phi{i + 1}" for i in range(len(self.phi_hat))],
                "estimate": self.phi_correct,
                "lower": self.ci_correct[:, 0],
                "upper": self.ci_correct[:, 1],
                "original": self.phi_hat,
                "original_lower": self.ci_hat[:, 0],
                "original_upper": self.ci_hat[:, 1],
            }
        )

    def __repr__(self) -> str:
        # No Greek letters: a Windows pipe cannot print them.
        def cell(estimate: float, limits: Array) -> str:
            return f"{estimate:z6.3f} ({limits[0]:z6.3f}, {limits[1]:z6.3f})"

        lines = [
            f"AR({len(self.phi_hat)}), n = {self.n}, {wording.percent(self.level)} intervals ({self.interval})",
            f"{'original':>15}{'corrected':>27}",
        ]
        for i, (hat, correct) in enumerate(zip(self.phi_hat, self.phi_correct, strict=True)):
            lines.append(f"phi{i + 1}  {cell(hat, self.ci_hat[i])}   {cell(correct, self.ci_correct[i])}")
        if self.regulation:
            lines.append(f"Regulation: {self.regulation} ({wording.p_value(self.regulation_p)})")
        if self.cycle:
            period = wording.period_span(self.ci_period[0], self.ci_period[1], "time step")
            supposing = "period" if self.cycle == "cyclic" else "if it cycles, period"
            lines.append(f"Verdict: {self.cycle}" + (f"; {supposing} {period}" if period else ""))
        if not np.isnan(self.slope):
            lines.append(f"Trend: {self.slope:+.3g} per time step")
        if not np.isnan(self.error_share):
            lines.append(f"Observation error: {self.error_share:.0%} of the variance (state-space, not peer-reviewed)")
        return "\n".join([*lines, *textwrap.wrap(self.note and f"Note: {self.note}", LINE_WIDTH)])
