"""One population series, as the reader hands it to the analysis."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from .messages import Message

_ALIGNED = ("values", "raw", "counts", "effort", "se", "visit_se", "covariates")


@dataclass(frozen=True, slots=True, eq=False)
class Series:
    """Values at the times `start + step * i`, from the first observation to the last; NaN marks a gap.

    A series that cannot be analysed carries the reason in `problem`, and `values` may then be empty.
    The other arrays, where there are any, have an entry for each value.
    """

    label: str
    values: NDArray[np.float64]
    start: float = 1.0
    step: float = 1.0
    problem: Message | None = None
    notes: tuple[Message, ...] = ()
    transform: Literal["log", "none"] = "none"
    offset: float = 0.0
    raw: NDArray[np.float64] | None = None
    """The x of values = log(x + offset). None where no logs were taken."""
    counts: NDArray[np.float64] | None = None
    effort: NDArray[np.float64] | None = None
    """Both are there when x = counts / effort. For a mean of visits, the effort is their number."""
    se: NDArray[np.float64] | None = None
    """Standard errors in the units of x, as the file gives them: NaN, zero and negative ones included."""
    rate: str = ""
    """Where x is a rate, the words that follow the name of the quantity in a label, such as "per visit"."""
    covariates: NDArray[np.float64] | None = None
    """(values, k): row t acts on growth from the time before to time t. NaN where it is not known."""
    visit_se: NDArray[np.float64] | None = None
    """Likewise, from the spread among the rows that were combined. All NaN if this series has too few of them."""

    @property
    def times(self) -> NDArray[np.float64]:
        return self.start + self.step * np.arange(len(self.values), dtype=float)

    @property
    def untransformed(self) -> NDArray[np.float64]:
        return self.values if self.raw is None else self.raw

    def stretch(self, first: int, stop: int) -> "Series":
        parts = {name: array[first:stop] for name in _ALIGNED if (array := getattr(self, name)) is not None}
        return replace(self, start=self.start + first * self.step, **parts)
