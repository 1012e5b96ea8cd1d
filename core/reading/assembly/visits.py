"""When each place was surveyed, and the visits on which a species has no row."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .. import limits
from .block import Block, split_names
from .grouping import combine, combine_all, first_rows, levels_within
from .times import days_of
from .values import read_efforts


@dataclass(frozen=True, eq=False)
class Visits:
    """For each row of a table in which years run down: its `place`, and its `visit` to a plot of that place.

    A place is the keys less the species. `surveyed` marks the rows that show a visit to have been made: those with a
    value, whatever their species. A condition takes a visit away only if it is about the visit as a whole.
    """

    block: Block
    place: NDArray[np.intp]
    visit: NDArray[np.intp]
    surveyed: NDArray[np.bool_]

    @classmethod
    def of(cls, block: Block, seen: NDArray[np.bool_]) -> "Visits":
        table, plan, times = block.table, block.plan, block.times[:, 0]
        where = [table.codes[:, j] for j in (*plan.keys, *plan.regions) if j not in plan.species]
        place = combine_all(len(times), [*where, *(split_names(table, split)[0] for split in plan.splits)])
        finer: list[NDArray] = [
            *(table.codes[:, j] for j in plan.pooled),
            *(days_of(table.cells, table.codes[:, j]) for j in plan.visit),
        ]
        visit = combine_all(len(times), [place, times, *finer])
        surveyed = seen & np.isin(times, times[block.wanted.any(axis=1)])
        for condition, passed in block.passes.items():
            if condition.target not in plan.species and levels_within(visit, passed).max() == 1:
                surveyed &= passed
        return cls(block, place, visit, surveyed)

    def first_of_visit(self, rows: NDArray[np.intp], series: NDArray[np.intp]) -> NDArray[np.intp]:
        """Which of these observations are the first of their series on their visit."""
        return first_rows(combine(series, self.visit[rows]))

    def made(self, series: NDArray[np.intp], times: NDArray[np.float64]) -> NDArray[np.float64]:
        """The number of visits to the place of each of these series in that year; 1 where no row shows any."""
        rows = pd.DataFrame({"place": self.place, "time": self.block.times[:, 0], "visit": self.visit})
        counts = rows[self.surveyed].groupby(["place", "time"])["visit"].nunique()
        places = self.place[first_rows(self.block.group)][self.block.origins[0][series]]
        return counts.reindex(pd.MultiIndex.from_arrays([places, times]), fill_value=1).to_numpy(float)

    def absences(self) -> pd.DataFrame:
        """By `group` and `time`: the `visits` without a row, their `effort`, and whether it is `wholly` absent."""
        block, plan = self.block, self.block.plan
        efforts = read_efforts(block.table, plan)
        rows = pd.DataFrame({"group": block.group, "place": self.place, "visit": self.visit, "time": block.times[:, 0]})
        rows["effort"] = 1.0 if efforts is None else efforts[:, 0]
        shares = rows[self.surveyed].groupby(["visit", "group"])["effort"].agg("max" if plan.effort_once else "sum")
        effort = shares[shares > 0].groupby("visit").max()
        visits = rows.drop_duplicates("visit").set_index("visit")[["place", "time"]].join(effort, how="inner")
        made = visits.groupby(["place", "time"])["effort"].agg(visits="size", effort="sum").reset_index()

        own = rows[block.wanted.any(axis=1)].drop_duplicates(["group", "visit"])
        own = own.assign(effort=own["visit"].map(effort))
        present = own.groupby(["group", "time"])["effort"].agg(visits_seen="count", effort_seen="sum")
        groups = rows.drop_duplicates("group")[["group", "place"]]
        groups = groups[(block.number[groups["group"]] >= 0).any(axis=1)]
        if not plan.species and efforts is None:
            made = _within_spans(made)
        size = groups["place"].map(made["place"].value_counts()).sum()
        limits.check(size, limits.MAX_TOTAL_STEPS, "time steps in all its series together, gaps included")
        every = groups.merge(made, on="place").join(present, on=["group", "time"])
        every["wholly"] = every["visits_seen"].isna()
        for name in ("visits", "effort"):
            every[name] -= every[f"{name}_seen"].fillna(0)
        return every[every["visits"] > 0]


def _within_spans(made: pd.DataFrame) -> pd.DataFrame:
    """With one species, only another place can show that a year between a place's first and last was surveyed."""
    spans = made.groupby("place")["time"].agg(["min", "max"]).reset_index()
    times = pd.DataFrame({"time": made["time"].unique()})
    limits.check(len(spans) * len(times), limits.MAX_TOTAL_STEPS, "time steps in all its series together")
    every = spans.merge(times, how="cross")
    every = every.loc[every["time"].between(every["min"], every["max"]), ["place", "time"]]
    return every.merge(made, how="left").fillna({"visits": 1, "effort": 1})
