"""Which series are logged, and with what offset. A series shares these only with series that are like it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .magnitudes import LARGEST_LOG, Magnitudes

# Counts with zeros give their offset to other counts, unless those are this many times smaller.
_COUNTS_APART = np.log(100)
# Other values are in another unit if a tenfold gap lies between their typical sizes.
_UNITS_APART = np.log(10)
# Series that span more than this, even without a gap, are a collection in many units.
_WIDEST_FAMILY = np.log(1000)
# The log-likelihood ratio by which positive series beside negative ones must look unlogged.
_UNLOGGED = 1.0
_SPREADS_APART = 4
_A_MAJORITY = 3


@dataclass(frozen=True, eq=False)
class Scales:
    """For each series. `follows` marks those left unlogged only because they are like series with negative values."""

    logged: NDArray[np.bool_]
    offset: NDArray[np.float64]
    follows: NDArray[np.bool_]


def choose_scales(
    sizes: Magnitudes, kin: NDArray[np.intp], fitted: NDArray[np.bool_], chosen: NDArray[np.str_]
) -> Scales:
    """Only series that are `fitted` have a say in the scale of others of their `kin`. `chosen` are transforms."""
    guessed = chosen == "auto"
    negative = (sizes.lowest < 0) & guessed
    scales = Scales(~negative & (chosen != "none"), np.zeros(len(kin)), np.zeros(len(kin), bool))
    order = np.argsort(kin, kind="stable")
    for own in np.split(order, np.flatnonzero(np.diff(kin[order])) + 1):
        followers = _like_the_negative(
            sizes, own[~negative[own] & guessed[own]], own[negative[own] & fitted[own]], fitted
        )
        scales.logged[followers], scales.follows[followers] = False, sizes.size[followers] > 0
        own = own[scales.logged[own]]
        counts, others = own[sizes.whole[own]], own[~sizes.whole[own]]
        lenders = counts[fitted[counts] & (sizes.zeros[counts] > 0)]
        smallest = np.fmin.reduce(sizes.log_mean[lenders], initial=np.inf)
        lent = ~(smallest > sizes.log_mean[counts] + _COUNTS_APART) & bool(lenders.size)
        scales.offset[counts] = lent | (sizes.zeros[counts] > 0)
        scales.offset[others] = np.where(sizes.zeros[others] > 0, sizes.lowest_positive[others] / 2, 0)
        for family in _families(sizes, others[fitted[others]]):
            if sizes.zeros[family].any():
                scales.offset[family] = sizes.lowest_positive[family].min() / 2
    np.nan_to_num(scales.offset, copy=False)
    return scales


def _like_the_negative(
    sizes: Magnitudes, positive: NDArray[np.intp], negative: NDArray[np.intp], fitted: NDArray[np.bool_]
) -> NDArray[np.intp]:
    """In a file of logs, or of standardised values, some series may happen to stay above zero."""
    negative_decimals = negative[~sizes.whole[negative]]
    if not negative.size:
        return negative
    if not fitted[positive].any():
        return positive
    if not negative_decimals.size:
        return negative_decimals
    small = positive[~sizes.whole[positive] & (sizes.highest[positive] <= LARGEST_LOG)]
    voters = small[fitted[small]]
    if not voters.size:
        return voters
    ratio = np.median(sizes.sd[voters]) / np.median(sizes.sd[negative_decimals])
    majority = negative_decimals.size >= max(_A_MAJORITY, voters.size)
    alike = 1 / _SPREADS_APART < ratio < _SPREADS_APART and (majority or sizes.log_evidence[voters].sum() < _UNLOGGED)
    return small if alike else small[:0]


def _families(sizes: Magnitudes, members: NDArray[np.intp]) -> list[NDArray[np.intp]]:
    """Series that seem to be in one unit."""
    members = members[np.isfinite(sizes.log_mean[members])]
    members = members[np.argsort(sizes.log_mean[members])]
    families = np.split(members, np.flatnonzero(np.diff(sizes.log_mean[members]) > _UNITS_APART) + 1)
    return [family for family in families if family.size and np.ptp(sizes.log_mean[family]) <= _WIDEST_FAMILY]
