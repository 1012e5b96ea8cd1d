"""Doubts about the keys that were guessed: a site that may be cut up, and populations that may be joined."""

import numpy as np
from numpy.typing import NDArray

from ....messages import choice
from ...assembly.grouping import combine, combine_all, count_of, levels_within
from ...assembly.table import Table
from ...formats.cells import NUMBER
from ...options import NONE
from ...phrases import quote
from .. import vocabulary as names
from ..draft import Draft
from ..records.row_kinds import are_records
from ..shares import MOST
from ..time.spelling import holds_times
from .key_search import MOST_CANDIDATES, MOST_SEASONS
from .spread import Spread


def ask_about_keys(table: Table, group: NDArray[np.intp], times: NDArray[np.float64], draft: Draft) -> None:
    plan = draft.plan
    keys = plan.names(plan.keys)
    for name in plan.names(j for j in plan.keys if _may_cut_up(table, j, group, times, draft)):
        text = f"Each {quote(name)} is analysed as a series of its own, although it may only describe the survey."
        answers = choice("Yes", site=keys), choice("No: keep its rows together", pool=(name,))
        draft.ask("cut up", text, f"Should {quote(name)} tell series apart?", *answers)
    settled = {*draft.chosen("ignore"), *draft.chosen("attribute")}
    free = [j for j, role in enumerate(plan.roles) if role in ("attribute", "not used") and j not in settled]
    for j in [j for j in free[:MOST_CANDIDATES] if _may_join(table, j, group, times)][:1]:
        name, codes = table.names[j], table.codes[:, j]
        answers = choice("Yes", site=(*keys, name)), choice("No: they belong together", site=keys or (NONE,))
        mixed = levels_within(group, codes) > 1
        text = f"Some series mix rows that differ in {quote(name)}."
        draft.ask(
            "joined", text, f"Should {quote(name)} tell series apart?", *answers, rows=table.rows[mixed[group]].tolist()
        )


def _may_cut_up(table: Table, j: int, series: NDArray[np.intp], times: NDArray[np.float64], draft: Draft) -> bool:
    """Whether a key is a part of the year, or splits sites into pieces that follow one another or still repeat."""
    name, codes = table.typed[j], table.codes[:, j]
    if names.is_part_of_year(name) or names.is_sampling_unit(name):
        return len(np.unique(codes)) > MOST_SEASONS or not names.mentions_time(name)
    if names.names_series(name) or names.is_id(name) or names.is_kind(name):
        return False
    group = combine_all(len(times), (table.codes[:, i] for i in draft.plan.keys if i != j))
    spread = Spread.of(group, combine(group, times), codes)
    follows = group.any() and spread.splits and not spread.side_by_side and not spread.nested
    return bool(follows or (are_records(table, combine(series, times)) and not names.mentions_key(name)))


def _may_join(table: Table, j: int, group: NDArray[np.intp], times: NDArray[np.float64]) -> bool:
    """Whether a column of labels changes within a series as it would between populations, or kinds of count."""
    name, codes = table.typed[j], table.codes[:, j]
    named = names.is_season(name) or names.names_a_site(name) or names.is_kind(name)
    if (table.numeric[j] and not names.is_id(name)) or names.is_note(name) or names.is_trait(name):
        return False
    if (
        np.mean(table.kinds[:, j] >= NUMBER) < MOST
        or holds_times(table, j)
        or not (spread := Spread.of(group, combine(group, times), codes)).lasts
    ):
        return False
    # One level gives way to the next for good.
    piece = combine(group, codes)[np.lexsort((times, group))]
    return named or bool(spread.company == 1 and count_of(piece) >= MOST * (1 + np.count_nonzero(np.diff(piece))))
