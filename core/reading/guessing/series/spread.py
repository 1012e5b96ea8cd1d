"""How the levels of a column lie over groups and times, which tells a population's name from a source's."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...assembly.grouping import combine, count_of, first_rows

_LEAST_YEARS = 3
# Two populations surveyed in the same years give 2; two sources that overlap for a while give little over 1.
_SIDE_BY_SIDE, _OFTEN_TOGETHER = 1.5, 1.2
# The share of the years in which a label comes back, and a measurement does not.
_RECURRING = 0.4


@dataclass(frozen=True)
class Spread:
    """What would come of splitting the groups by a column."""

    splits: bool
    cleared: float
    """The share of the repeated times that would be cleared up."""
    company: float
    """In the groups that it splits, the number of levels present at a time."""
    length: float
    """The number of times in each new series."""
    coverage: float
    """That length as a share of the length now."""
    nested: bool
    """Whether each level belongs to one group."""

    @classmethod
    def of(cls, group: NDArray[np.intp], year: NDArray[np.intp], codes: NDArray) -> "Spread":
        """`year` numbers the distinct pairs of group and time."""
        finer, finer_year = combine(group, codes), combine(year, codes)
        pieces = np.bincount(group[first_rows(finer)])
        if not (split := pieces > 1).any():
            return cls(False, 0.0, 1.0, count_of(year) / len(pieces), 1.0, False)
        before, after = (np.bincount(group[first_rows(one)])[split].sum() for one in (year, finer_year))
        repeats = len(group) - count_of(year)
        length = after / pieces[split].sum()
        nested = count_of(finer) == np.count_nonzero(np.bincount(codes))
        cleared = (after - before) / repeats if repeats else 0.0
        return cls(True, cleared, after / before, length, length * split.sum() / before, nested)

    @property
    def lasts(self) -> bool:
        """Whether a level goes on from year to year, as a population does and a visit or an animal does not."""
        return self.splits and (self.length >= _LEAST_YEARS or self.coverage > 2 / 3)

    @property
    def side_by_side(self) -> bool:
        return self.company >= _SIDE_BY_SIDE

    @property
    def recurs(self) -> bool:
        """Whether the same few levels come back year after year, as months and plots do."""
        return self.lasts and self.company > _OFTEN_TOGETHER and self.coverage >= _RECURRING
