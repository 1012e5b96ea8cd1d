"""Each covariate as one value a year, lagged, and then joined to the years of each series."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...errors import InputError
from ...messages import Message, choice
from ...reading import Dataset
from ...reading.covariate_table import CovariateTable
from ...reading.phrases import figure, quote
from .covariate import Covariate, parse_covariates
from .lookup import Found, Lookup

KIND = "covariate"
# Of how the table was read, these bear on the numbers or on their years.
_RETOLD = ("missing code", "calendar")
# Records with this many rows in a usual month are daily, and a month then needs this share of its days.
_DAILY, ENOUGH_DAYS = 20, 0.9
_DAYS = np.array([0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])


@dataclass(frozen=True, eq=False)
class Aligned:
    """`z[i]` is (years of `dataset.series[i]`, covariates). Its row t acts on growth from t − 1 to t; NaN is unknown.

    `dataset` lacks the series that serve as covariates. Those in `problems` cannot have theirs.
    """

    dataset: Dataset
    covariates: tuple[Covariate, ...]
    z: tuple[NDArray[np.float64], ...]
    problems: dict[int, Message]

    def to_frame(self) -> pd.DataFrame:
        """What was used. Given as the covariate table, a column headed by a term is taken as it stands."""
        all_series = self.dataset.series
        frame = pd.DataFrame(np.concatenate(self.z), columns=[one.term for one in self.covariates])
        frame.insert(0, "year", np.concatenate([one.times for one in all_series]))
        frame.insert(0, "series", [one.label for one in all_series for _ in one.values])
        return frame


def align(dataset: Dataset, specs: Sequence[str], table: CovariateTable | None = None) -> Aligned:
    asked = parse_covariates(specs)
    lookup = Lookup(dataset, asked, table)
    dataset, all_series = lookup.dataset, lookup.dataset.series
    lengths = np.array([len(one.values) for one in all_series])
    owner = np.repeat(np.arange(len(lengths)), lengths)
    times = np.concatenate([one.times for one in all_series])
    steps = np.array([one.step for one in all_series])
    growth = np.diff(owner, prepend=-1) == 0
    z = np.full((len(times), len(asked)), np.nan)
    covariates, problems, said, table_used = [], dict[int, Message](), list[Message](), False

    for k, one in enumerate(asked):
        found = lookup.find(one)
        taken = Covariate(one.name) if one.term in lookup.stored else one
        if not taken.months and found.in_table and found.rows["month"].any() and _has_months(found.rows):
            taken = replace(taken, months=tuple(range(1, 13)))
        yearly, torn = _yearly(found, taken)
        wanted = times - taken.lag * steps[owner]
        values = _at(yearly, found.site[owner], wanted, min(steps.min(), 1))
        known = np.bincount(owner, np.isfinite(values) & growth, len(lengths))
        for i in np.flatnonzero((known == 0) | np.isin(found.site, list(torn))).tolist():
            problems.setdefault(i, _lacking(one, found, found.site[i], torn, yearly))
        if taken.logged:
            values = values + taken.offset
            unloggable = np.flatnonzero((values <= 0) & growth)
            for i, at in zip(*np.unique(owner[unloggable], return_index=True), strict=True):
                cell = unloggable[at]
                problems.setdefault(int(i), _no_log(asked, one, values[cell] - one.offset, wanted[cell]))
            values = np.log(np.where(values > 0, values, np.nan))
        z[:, k] = values

        # The example is a year that is used.
        usable = np.flatnonzero(np.isfinite(values) & growth)
        year, step = (times[usable[-1]], steps[owner[usable[-1]]]) if usable.size else (times.max(initial=2), 1)
        alignment = replace(one, months=one.months or taken.months).aligned_to(year, step).alignment
        covariates.append(replace(one, origin=found.origin, alignment=alignment))
        said += [Message(KIND, f"The covariate {one.quantity} is from {found.origin}. {alignment}."), *found.messages]
        table_used |= found.in_table

    warnings = [replace(one, columns=()) for one in dict.fromkeys(said) if one.kind == "unreadable value"]
    said = [one for one in dict.fromkeys(said) if one.kind != "unreadable value"]
    if table and table_used:
        # Their choices are options of the second file, and are offered where that is read.
        said += [Message(KIND, f"Covariate table: {one.text}") for one in table.summary if one.kind in _RETOLD]
        warnings += [Message(KIND, f"Covariate table: {one.text}") for one in table.warnings if not one.columns]
        for name in lookup.in_file.keys() & {*lookup.in_table, *lookup.spare}:
            warnings.append(Message(KIND, f"{quote(name)} is taken from the covariate table, not from the data."))
    elif table and asked:
        warnings.append(Message(KIND, "The covariate table is not used: every covariate was found among the data."))
    dataset = replace(dataset, summary=(*dataset.summary, *said), warnings=(*dataset.warnings, *warnings))
    return Aligned(dataset, tuple(covariates), tuple(np.split(z, np.cumsum(lengths)[:-1])), problems)


def _has_months(rows: pd.DataFrame) -> bool:
    """A yearly table may date its rows, as 1995-12-31."""
    return bool(rows.groupby(["site", "year"])["month"].nunique().median() > 1)


def _yearly(found: Found, covariate: Covariate) -> tuple[pd.Series, dict[int, float]]:
    """A value for each site and year; and the sites whose rows contradict each other, each with such a year."""
    rows, months = found.rows, covariate.months
    if months and not rows["month"].any():
        raise InputError(f"{quote(covariate.name)} has no months, so {covariate.window} cannot be taken from it.")
    rows = rows[rows["month"].isin(months)] if months else rows
    each = rows.groupby(["site", "year", "month", "day"] if months else ["site", "year"])["value"]
    torn = {}
    if found.repeats == "skip":
        torn = {site: year for site, year, *_ in reversed(each.size().index[each.min() < each.max()])}
    values = each.agg(found.repeats if found.repeats in ("sum", "max") else "mean")
    if not months:
        return values, torn
    monthly = values.groupby(["site", "year", "month"]).agg(["mean", "size"]).reset_index()
    daily = monthly.groupby("site")["size"].transform("median") >= _DAILY
    monthly = monthly[~daily | (monthly["size"] >= ENOUGH_DAYS * _DAYS[monthly["month"]])]
    windows = monthly.groupby(["site", monthly["year"] + (monthly["month"] > months[-1])])["mean"]
    return windows.mean()[windows.size() == len(months)], torn


def _at(yearly: pd.Series, site: NDArray[np.intp], times: NDArray[np.float64], step: float) -> NDArray[np.float64]:
    """Times within a year are written to few decimals, so they are matched by the nearest step."""
    sites, years = (yearly.index.get_level_values(level).to_numpy() for level in (0, 1))
    if step < 1 and times.size:
        years, times = (np.round((own - times[0]) / step) for own in (years, times))
    index = pd.MultiIndex.from_arrays([sites, np.round(years, 6)])
    yearly = yearly.set_axis(index)[~index.duplicated()]
    return yearly.reindex(pd.MultiIndex.from_arrays([site, np.round(times, 6)])).to_numpy(float)


def _lacking(covariate: Covariate, found: Found, site: int, torn: dict[int, float], yearly: pd.Series) -> Message:
    name = quote(covariate.quantity)
    if site < 0:
        where = "is not in the covariate table" if found.in_table else f"has no usable {quote(covariate.name)}"
        return Message("no covariate site", f"Its site {where}.")
    if site in torn:
        text = f"The covariate table gives different values of {name} for one time in {figure(torn[site])}."
        return Message("covariate repeats", f"{text} It needs a column of sites, months or days that tells them apart.")
    years = yearly.index.get_level_values(1)[yearly.index.get_level_values(0) == site]
    if years.empty:
        whole = " No year has all the months; choose those that were recorded." * bool(found.rows["month"].any())
        return Message("no covariate years", f"{name} has no values for this site.{whole}")
    span = f"{figure(years.min())} to {figure(years.max())}"
    return Message("no covariate years", f"{name} is known from {span}, and so for none of this series' years.")


def _no_log(asked: tuple[Covariate, ...], covariate: Covariate, value: float, year: float) -> Message:
    def instead(changed: Covariate) -> tuple[str, ...]:
        return tuple((changed if one is covariate else one).text for one in asked)

    remedies = [choice("Use it without logs", covariate=instead(replace(covariate, logged=False, offset=0)))]
    if value == 0:
        remedies.insert(0, choice("Add 1 before taking logs", covariate=instead(replace(covariate, offset=1))))
    text = f"{quote(covariate.name)} is {figure(value)} in {figure(year)}, which has no logarithm."
    return Message("no covariate log", text, tuple(remedies))
