"""Guessing the key columns."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...assembly.grouping import combine, combine_all, count_of, fill_down
from ...assembly.table import Table
from .. import vocabulary as names
from ..draft import Draft
from ..shares import ALL_BUT_SLIPS, NEARLY_ALL, SOME
from ..time.spelling import holds_times, mostly_years
from .blanks import stands_for_above
from .spread import Spread

MOST_CANDIDATES = 60
MOST_SEASONS = 4
_SHORTEST_BLOCK = 4
# So few repeated times are slips, to be named; they are no reason to split every series by some column.
_SLIPS = 0.05


class KeySearch:
    """Columns named as sites or species are always keys, since two sites that never share a year are still two.
    Others are added where their levels go on side by side, year after year.

    `times` has an entry per row: all zero when years run across, and None when rows follow one another in time.
    Among `captures`, what differs from animal to animal is no key.
    """

    def __init__(
        self, table: Table, times: NDArray[np.float64] | None, taken: set[int], draft: Draft, captures: bool = False
    ) -> None:
        self.table, self.draft, self.captures = table, draft, captures
        self.size = len(table.rows)
        self.across = draft.plan.across
        self.times = times
        self.time = np.arange(self.size) if times is None else pd.factorize(times, use_na_sentinel=False)[0]
        self.group, self.year = np.zeros(self.size, np.intp), self.time
        self.chosen: list[int] = []
        self.counts: dict[int, int] = {}
        filled = table.codes.max(axis=0) > 0
        self.free = [j for j in range(len(table.names)) if j not in taken and filled[j]]
        headed = any(table.typed)
        self.numbers = [
            j for j in self.free if table.numeric[j] and not (headed and names.is_row_names(table.typed[j]))
        ]
        self.first_taken = min(taken, default=len(table.names))

    def keys(self, start: NDArray[np.intp] | None = None) -> list[int]:
        """`start` is a grouping that holds already, such as the seasons."""
        table, typed = self.table, self.table.typed
        self.start = np.zeros(self.size, np.intp) if start is None else start
        self.group, self.year = self.start, combine(self.start, self.time)
        worded = [j for j in self.free if self._is_worded(j)][:MOST_CANDIDATES]
        numbered = [j for j in dict.fromkeys(self.free[:MOST_CANDIDATES] + self.free[-3:]) if j not in worded]
        numbered = [j for j in numbered if table.numeric[j] and self._may_number_things(j)]
        named = [j for j in worded if names.mentions_key(typed[j])]
        named.sort(key=lambda j: (names.is_id(typed[j]), not names.names_series(typed[j]), names.is_broad(typed[j])))
        for j in named:
            if self._always_tells_apart(j):
                self._add(j)
        for j in numbered:
            if names.is_key(typed[j]) and self._holds_labels(j):
                named.append(j)
                self._add(j)
        others = [j for j in worded if j not in self.chosen]
        ids = [j for j in numbered if j not in named and names.is_id(typed[j]) and self._holds_labels(j)]
        if self.times is not None:
            self._clear_repeats(others + ids)
            self._clear_repeats([j for j in numbered[:10] if j not in self.chosen and self._may_be_numbered_key(j)])
        for j in others + ids + numbered[:1]:
            if not self.chosen and self._may_be_only_key(j):
                self._add(j)
        self._prune()
        if not self.chosen and not self.start.any():
            # The name of a lone site is a better label than the name of its column of values.
            leading = [j for j in others if self.across or j < min(self.numbers, default=0)]
            return [j for j in sorted(named) + leading if self._count(j) == 1][:1]
        return sorted(self.chosen)

    def _codes(self, j: int) -> NDArray[np.int32]:
        codes = self.table.codes[:, j]
        return fill_down(codes) if stands_for_above(codes, self.draft) else codes

    def _count(self, j: int) -> int:
        if j not in self.counts:
            self.counts[j] = len(pd.unique(self._codes(j)))
        return self.counts[j]

    def _spread(self, j: int) -> Spread:
        return Spread.of(self.group, self.year, self._codes(j))

    @property
    def _repeats(self) -> int:
        return self.size - count_of(self.year)

    @property
    def _has_site(self) -> bool:
        """Whether some key is the place of a survey, as against a species, a season or a whole region."""
        other = (names.is_species, names.is_broad, names.is_kind, names.is_season, names.is_calendar)
        return any(not any(test(self.table.typed[j]) for test in other) for j in self.chosen)

    def _is_worded(self, j: int) -> bool:
        """Whether the column holds labels in words, or in words and numbers as `1` and `1M` are."""
        table, name = self.table, self.table.typed[j]
        if not table.n_texts[j]:
            # A lone site may be called NA.
            return not table.numeric[j] and names.is_key(name)
        if names.is_note(name) or names.is_replicate(name) or (self._codes(j) != 0).mean() < 0.5:
            return False
        if self.across:
            return not table.numeric[j] or j == self.free[0]
        if table.numeric[j]:
            return j == self.free[0] and self._count(j) <= self.size / 3 and self._spread(j).cleared > NEARLY_ALL
        dated = holds_times(table, j) and not names.names_series(name)
        return not (dated or self._is_yearly(j)) and (self._count(j) <= self.size / 2 or names.is_key(name))

    def _is_yearly(self, j: int) -> bool:
        """What changes with every year names no site. The first level mostly settles it."""
        codes = self._codes(j)
        if self.times is None or self.time[codes == codes[0]].any():
            return False
        return count_of(combine(self.time, codes)) == self._count(j) > _SHORTEST_BLOCK

    def _may_number_things(self, j: int) -> bool:
        """Not a measurement with decimals, and not the time over again."""
        numbers = self.table.numbers(j)
        if self.across:
            return True
        if (numbers > np.floor(numbers)).any() and self._count(j) > 1 and not self._in_blocks(j):
            return False
        the_year = self.times is not None and np.mean(np.abs(numbers - self.times) <= 1) >= NEARLY_ALL
        return not (the_year and mostly_years(numbers))

    def _always_tells_apart(self, j: int) -> bool:
        name = self.table.typed[j]
        if names.names_series(name) or self.times is None or self.across:
            return True
        return self._in_blocks(j) and not names.is_calendar(name) and not self.captures

    def _holds_labels(self, j: int) -> bool:
        """Whether numbers under a name such as `plot` or `population` are labels rather than measurements."""
        name = self.table.typed[j]
        if self.across:
            return not names.is_value(name) or j == self.free[0]
        place = names.names_series(name) and not names.is_value(name)
        if self._count(j) > self.size / 2 or (len(self.numbers) < 2 and not self.captures):
            return False
        if self._count(j) == 1 or (self._in_blocks(j) and not names.is_calendar(name) and not self._cuts_site(j)):
            return True
        if self.times is None:
            return not names.is_value(name)
        spread = self._spread(j)
        if names.hints_at_value(name):
            return spread.cleared >= ALL_BUT_SLIPS and spread.coverage > SOME
        if names.is_id(name) or (place and not names.is_area(name)):
            return spread.lasts and (spread.company > 1 + _SLIPS or names.is_id(name))
        return self._is_population(j, spread) and spread.cleared > SOME and self._repeats > _SLIPS * self.size

    def _cuts_site(self, j: int) -> bool:
        """An `area` in hectares that changed one year."""
        return self._has_site and names.is_area(self.table.typed[j]) and self._spread(j).company < 1 + _SLIPS

    def _may_be_numbered_key(self, j: int) -> bool:
        name = self.table.typed[j]
        other = (names.is_replicate, names.is_value, names.is_coordinate, names.is_effort, names.error_of)
        if any(test(name) for test in other) or (names.is_covariate(name) and not names.is_calendar(name)):
            return False
        if self.across:
            return j == self.free[0]
        if len(self.numbers) < 2 - self.captures or self._count(j) > self.size / 4:
            return False
        spread = self._spread(j)
        if not self._has_site and j == self.numbers[0] and self._in_blocks(j) and spread.side_by_side:
            return True
        return spread.cleared >= ALL_BUT_SLIPS and (self._in_blocks(j) or spread.coverage > SOME)

    def _may_be_only_key(self, j: int) -> bool:
        """Sites under an unknown name, where no repeated time betrays them: blocks of rows, named before the values."""
        name, numeric = self.table.typed[j], self.table.numeric[j]
        if self.across or not (self.times is not None or numeric):
            return not numeric or names.is_id(name)
        values = [i for i in self.numbers if i != j]
        if not values or j > values[0] or names.is_site_fact(name) or names.is_value(name):
            return False
        if numeric:
            return (j == 0 or names.is_id(name)) and self._in_blocks(j)
        return (len(values) == 1 or j < self.first_taken) and self._in_blocks(j)

    def _in_blocks(self, j: int) -> bool:
        codes = self._codes(j)
        starts = np.flatnonzero(np.diff(codes, prepend=-1))
        return 1 < len(starts) == self._count(j) and bool(np.diff(starts, append=self.size).min() >= _SHORTEST_BLOCK)

    def _is_population(self, j: int, spread: Spread) -> bool:
        """Whether a column that no name marks as a site or a species tells populations apart."""
        name = self.table.typed[j]
        if self.across:
            return spread.cleared >= SOME
        # Months or traps that come back in most years are series until the user combines them.
        if (
            spread.recurs
            and spread.cleared >= ALL_BUT_SLIPS
            and self.draft.given.repeats == "skip"
            and not self.captures
        ):
            return True
        if not spread.lasts or names.is_sampling_unit(name) or names.is_note(name) or names.is_circumstance(name):
            return False
        if names.is_trait(name) and names.is_id(name):
            return False
        if names.is_part_of_year(name) and (self.table.numeric[j] or names.is_calendar(name)):
            return spread.cleared >= ALL_BUT_SLIPS and spread.side_by_side and self._count(j) <= MOST_SEASONS
        if self.captures and not names.is_season(name):
            return not self._has_site and not names.is_trait(name) and spread.company > 1 + _SLIPS
        if names.is_kind(name) or names.is_season(name):
            return spread.company > 1 + _SLIPS
        if names.is_id(name) and spread.nested and self.chosen:
            return spread.company > 1 or not self._has_site
        if not self._has_site:
            return spread.company > 1 + _SLIPS and (spread.cleared >= SOME or spread.coverage >= SOME)
        return spread.side_by_side and (spread.cleared >= NEARLY_ALL or spread.coverage >= 0.5 or spread.nested)

    def _add(self, j: int) -> None:
        finer = combine(self.group, self._codes(j))
        if finer.max() > self.group.max():
            self.group, self.year = finer, combine(finer, self.time)
            self.chosen.append(j)

    def _clear_repeats(self, candidates: list[int]) -> None:
        """Add the candidate that clears up most, or an earlier one that does nearly as well, while any qualifies."""
        while candidates:
            if not self._repeats:
                candidates = [j for j in candidates if names.is_id(self.table.typed[j])]
            spreads = {j: self._spread(j) for j in candidates}
            fit = {j: spread for j, spread in spreads.items() if self._is_population(j, spread)}
            if not fit:
                return
            most = max(spread.cleared for spread in fit.values())
            best = next(j for j, spread in fit.items() if spread.cleared >= NEARLY_ALL * most or self.captures)
            self._add(best)
            candidates = [j for j in candidates if j != best and spreads[j].splits]

    def _prune(self) -> None:
        """A key that follows from the others, as a region does from its sites, is an attribute."""
        for j in reversed(list(self.chosen)):
            others = (self._codes(other) for other in self.chosen if other != j)
            if combine_all(self.size, [self.start, *others]).max() == self.group.max():
                self.chosen.remove(j)
