"""What to ask when a series has several values for one time."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ....messages import Choice, Message, accepting, choice
from ...assembly.block import split_names
from ...assembly.grouping import combine, count_of, levels_within
from ...assembly.observations import Observations
from ...phrases import listing, quote, quoted
from ..draft import Draft
from ..series.key_search import MOST_CANDIDATES, MOST_SEASONS
from ..series.spread import Spread
from ..shares import ALL_BUT_SLIPS, NEARLY_ALL, SOME
from ..time.season_names import season_split
from ..vocabulary import is_row_names
from .row_kinds import is_dated

COMBINED = (
    choice("Take their mean, as of repeated counts", repeats="mean"),
    choice("Add them up, as parts of one count", repeats="sum"),
    choice("Take the largest", repeats="max"),
)


def advise_on_repeats(observed: Observations, draft: Draft) -> Message:
    """Ways to keep the values apart come first, if a column allows it, and then ways to combine them."""
    plan, table, clash = observed.block.plan, observed.block.table, observed.repeated
    year = pd.factorize(observed.year[clash])[0]
    free = [j for j, role in enumerate(plan.roles) if role in ("time", "visit", "plot", "attribute", "not used")]
    # Row numbers tell any rows apart, and so say nothing.
    free = [j for j in free[:MOST_CANDIDATES] if j == plan.time or not is_row_names(table.typed[j])]

    def cleared(codes: NDArray) -> float:
        return (count_of(combine(year, codes[observed.row[clash]])) - count_of(year)) / (len(year) - count_of(year))

    shares = {j: share for j in free if (share := cleared(table.codes[:, j])) >= SOME}
    apart: list[Choice] = []
    for j in () if plan.across else sorted(shares, key=lambda j: -shares[j]):
        name, spread = (
            table.names[j],
            Spread.of(pd.factorize(observed.series)[0], observed.year, table.codes[observed.row, j]),
        )
        if (
            j == plan.time
            or is_dated(table, j)
            or (not spread.lasts and _runs_with_time(table.numbers(j), observed.block.times[:, 0]))
        ):
            place, found = split_names(table, season_split(table, j, observed.block.times[:, 0], draft))
            if not plan.splits and 1 < len(found) <= MOST_SEASONS and cleared(place) >= NEARLY_ALL:
                apart.append(choice(f"Make a series of each season: {listing(found)}", season=name))
        elif spread.lasts and spread.side_by_side and spread.coverage > SOME:
            apart.append(choice(f"Make a series of each {quote(name)}", site=(*plan.names(plan.keys), name)))

    text = f"They differ in {quoted(plan.names(shares), 3)}." if shares else "No column tells them apart."
    if telling := [table.names[j] for j, share in shares.items() if share >= ALL_BUT_SLIPS]:
        text = f"The column {quoted(telling, 2, 'or')} tells them apart."
    if np.mean(levels_within(year, observed.value[clash]) == 1) >= ALL_BUT_SLIPS:
        text += " Their values are the same."
    if "repeats" in plan.accepted:
        return Message("repeats", text)
    # Where every series repeats, leaving them out would leave nothing.
    some = len(np.unique(observed.series[clash])) < len(np.unique(observed.series))
    skip = [accepting("Leave those series out", "repeats")] * some
    return Message("repeats", text, (*apart[:1], *COMBINED, *skip), "How should a year's rows make one value?")


def _runs_with_time(numbers: NDArray[np.float64], times: NDArray[np.float64]) -> bool:
    """As the numbers of trapping sessions do, and those of the rows of several sites do not."""
    return bool(
        np.isfinite(numbers).any() and not (np.diff(times[np.argsort(numbers)][: np.isfinite(numbers).sum()]) < 0).any()
    )
