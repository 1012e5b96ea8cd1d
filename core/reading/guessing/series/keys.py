"""The columns that tell series apart: site, species, season."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from ....messages import choice
from ...assembly.block import split_names
from ...assembly.grouping import combine, combine_all, count_of, fill_down
from ...assembly.table import Table
from ...assembly.times import Stamps
from ...plan import Split
from .. import vocabulary as names
from ..draft import Draft
from ..records.row_kinds import are_captures
from .blanks import stands_for_above
from .key_search import KeySearch
from .spread import Spread

_LEAST_YEARS = 3


def guess_keys(
    table: Table, times: NDArray[np.float64] | None, taken: set[int], draft: Draft
) -> tuple[Table, NDArray[np.intp]]:
    """The table with the blanks of its keys filled, and each row's group. `taken` columns cannot be keys.

    `times` has an entry per row, or is None if rows follow one another in time.
    """
    given, size = draft.given, len(table.rows)
    sites, species = draft.chosen("site"), draft.chosen("species")
    _split_by_words(table, sites, draft)
    sites = [j for j in sites if j != draft.plan.time and j not in draft.chosen("season")]
    splits = combine_all(size, (split_names(table, split)[0] for split in draft.plan.splits))
    if not given.site:
        start = combine_all(size, [splits, *(table.codes[:, j] for j in species)])
        sites = _search(table, times, taken | set(species), start, draft)
    elif given.repeats != "skip" and times is not None:
        species += _pool(table, times, taken | set(species), sites, splits, draft)
    if given.pool:
        draft.decide(pooled=tuple(draft.chosen("pool")))
    keys = list(dict.fromkeys(sites + species))

    if filled := [j for j in keys if stands_for_above(table.codes[:, j], draft)]:
        table = replace(table, codes=table.codes.copy())
    for j in filled:
        draft.fill(j)
        table.codes[:, j] = fill_down(table.codes[:, j])
    _ask_about_blanks(table, keys, draft)
    draft.decide(keys=tuple(keys), species=tuple(species if given.species else _species_among(table, keys)))
    return table, combine_all(size, [splits, *(table.codes[:, j] for j in keys)])


def _search(
    table: Table, times: NDArray[np.float64] | None, taken: set[int], start: NDArray[np.intp], draft: Draft
) -> list[int]:
    counting = draft.given.repeats == "count"
    search = KeySearch(table, times, taken, draft, counting)
    keys = search.keys(start)
    undecided = not (counting or draft.given.value or draft.plan.across or times is None)
    if undecided and are_captures(table, search.group, search.year, [j for j in search.numbers if j not in keys]):
        search = KeySearch(table, times, taken, draft, True)
        keys = search.keys(start)
    return keys


def _split_by_words(table: Table, sites: list[int], draft: Draft) -> None:
    """Where the year stands inside an identifier, the rest of it names the series, if it comes back year after year."""
    time, calendar = draft.plan.time, draft.plan.calendar
    if time is None or draft.plan.splits or not (time in sites or (calendar.inside_text and not draft.given.site)):
        return
    stamps = Stamps.of_column(table.cells, table.codes[:, time], calendar)[0]
    words = {text: one.affix for text, one in zip(stamps.texts, stamps.each, strict=True)}
    if time in sites or 1 < len(set(words.values())) <= len(words) / _LEAST_YEARS:
        draft.decide(splits=(Split(time, table.names[time], words),))


def _pool(
    table: Table, times: NDArray[np.float64], taken: set[int], sites: list[int], splits: NDArray[np.intp], draft: Draft
) -> list[int]:
    """For rows combined within the user's sites: notes the plots that are pooled, and returns the species."""
    found = _search(table, times, taken, splits, draft)
    group = combine_all(len(times), [splits, *(table.codes[:, j] for j in sites + draft.chosen("species"))])
    finer = [j for j in found if count_of(combine(group, table.codes[:, j])) > count_of(group)]
    denied = draft.denies("site") or draft.denies("species")
    species = [j for j in finer if names.mentions_species(table.typed[j]) and not denied]
    kinds = [j for j in _species_among(table, found) if j in finer and j not in species]
    draft.decide(pooled=tuple(j for j in finer if j not in species + kinds))
    return species


def _species_among(table: Table, keys: list[int]) -> list[int]:
    """Keys named so; failing that, a last key of unknown name whose levels come back from place to place."""
    named = [j for j in keys if names.mentions_species(table.typed[j]) or names.is_kind(table.typed[j])]
    known = (names.mentions_key, names.mentions_time, names.is_id, names.is_coordinate)
    unknown = [j for j in keys if not table.numeric[j] and not any(test(table.typed[j]) for test in known)]
    if named or not unknown or unknown[-1] == min(keys):
        return named
    others = combine_all(len(table.rows), (table.codes[:, j] for j in keys if j != unknown[-1]))
    return [] if Spread.of(others, others, table.codes[:, unknown[-1]]).nested else unknown[-1:]


def _ask_about_blanks(table: Table, keys: list[int], draft: Draft) -> None:
    for j in keys if draft.given.blanks is None else ():
        if (blank := table.codes[:, j] == 0).any():
            draft.ask(
                "blank names",
                f"There is no name in {table.where(blank.argmax(), j)}. Rows without one are kept apart, as (blank).",
                "Does a blank name mean the name above it?",
                choice("Yes, use the name above", blanks="above"),
                choice("No, keep them apart", blanks="apart"),
                rows=table.rows[blank].tolist(),
            )
