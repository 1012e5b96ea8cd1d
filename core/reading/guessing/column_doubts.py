"""Doubts about the roles that were guessed. They only point at columns: the user sees the roles, and settles them."""

from collections.abc import Collection, Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...messages import choice
from ..assembly.grouping import combine, count_of, levels_within
from ..assembly.table import Table
from ..formats.cells import NUMBER
from ..options import NONE
from ..phrases import is_or_are, quoted
from . import vocabulary as names
from .draft import Draft
from .records.row_kinds import are_records
from .series.key_search import MOST_CANDIDATES
from .series.spread import Spread
from .shares import MOST
from .time.spelling import holds_times, mostly_years


def ask_about_order(taken: str, draft: Draft, **keep: str) -> None:
    """`keep` is the option by which the user would say the same."""
    text = f"There is no time column, so {taken} taken as consecutive time steps, in their order."
    if any(getattr(draft.given, option) for option in keep):
        draft.say("no time", text)
    else:
        other = choice("If not, choose the time column or the layout", time=..., layout=...)
        draft.ask("no time", text, "Are the values in time order, with none missing?", other, choice("Yes", **keep))


def ask_about_values(kept: Sequence[str], left: Sequence[str], doubted: Collection[str], draft: Draft) -> None:
    """Say which columns of numbers are analysed, unless it is all of them and they are alike."""
    other = choice("If that is wrong, choose the value columns", value=...)
    if left:
        draft.warn("not analysed", f"{quoted(left)} {is_or_are(left)} not analysed, only {quoted(kept, 3)}.", other)
    if odd := [name for name in kept if name in doubted]:
        text = f"{quoted(odd)} {is_or_are(odd)} taken for abundances, and may be something else."
        right = choice("Or keep them", value=tuple(kept))
        draft.ask("which values", text, "Which columns are abundances?", other, right, columns=odd)


def ask_about_unused(unused: Sequence[str], draft: Draft) -> None:
    if unused:
        text = f"{quoted(unused)} {is_or_are(unused)} not used, and may be the effort, the abundance or the year."
        other = choice("If so, give it that role", effort=..., value=..., time=...)
        draft.ask("unused numbers", text, "Should it be used?", other, choice("No", ignore=tuple(unused)))


def ask_about_columns(table: Table, group: NDArray[np.intp], times: NDArray[np.float64], draft: Draft) -> None:
    """Where time runs down: keys of unknown meaning, and columns without a role that change within a series."""
    plan, settled = draft.plan, {*draft.chosen("ignore"), *draft.chosen("attribute")}
    free = [j for j, role in enumerate(plan.roles) if role in ("attribute", "not used") and j not in settled]
    free = [] if draft.takes_rest("ignore") else free
    unused = (j for j in free if table.numeric[j] and _may_matter(table, j, times, draft))
    ask_about_unused(plan.names(j for j in unused if levels_within(group, table.codes[:, j]).max() > 1), draft)
    if plan.time is None or draft.given.site:
        return
    cutting = plan.names(j for j in plan.keys if _may_cut_up(table, j, combine(group, times), min(plan.keys)))
    mixing = plan.names(j for j in free[:MOST_CANDIDATES] if _may_join(table, j, group, times))
    if cutting or mixing:
        texts = [f"Each {quoted(cutting)} is a series of its own, but may only describe the survey."] if cutting else []
        texts += [f"Some series mix rows that differ in {quoted(mixing, 3)}."] if mixing else []
        right = choice("Yes", site=plan.names(plan.keys) or (NONE,))
        other = choice("If not, choose the site columns", site=...)
        draft.ask("which sites", " ".join(texts), "Are the series told apart rightly?", right, other)


def _may_matter(table: Table, j: int, times: NDArray[np.float64], draft: Draft) -> bool:
    name, given = table.typed[j], draft.given
    if names.is_effort(name):
        return given.effort is None and not given.per_visit and not any(map(names.hints_at_rate, draft.plan.variables))
    if given.time is None and names.mentions_time(name) and mostly_years(years := np.floor(table.numbers(j))):
        return pd.Series(years - np.floor(times)).nunique() > 1
    return given.repeats == "count" and names.is_value(name)


def _may_cut_up(table: Table, j: int, year: NDArray[np.intp], first_key: int) -> bool:
    """A key that no name marks as a population, unless it comes first and leaves a row a year."""
    name = table.typed[j]
    if names.is_part_of_year(name) or names.is_sampling_unit(name):
        return True
    named = names.mentions_key(name) or names.is_id(name) or names.is_kind(name)
    return not named and (j != first_key or are_records(table, year))


def _may_join(table: Table, j: int, group: NDArray[np.intp], times: NDArray[np.float64]) -> bool:
    """A column of labels that is named like a key, or in which one level gives way to the next for good."""
    name, codes = table.typed[j], table.codes[:, j]
    labels = (names.is_id(name) or not table.numeric[j]) and not (names.is_note(name) or names.is_trait(name))
    if not labels or np.mean(table.kinds[:, j] >= NUMBER) < MOST or holds_times(table, j):
        return False
    spread, piece = Spread.of(group, combine(group, times), codes), combine(group, codes)[np.lexsort((times, group))]
    gives_way = spread.company == 1 and count_of(piece) >= MOST * (1 + np.count_nonzero(np.diff(piece)))
    return spread.lasts and (names.mentions_key(name) or names.is_kind(name) or bool(gives_way))
