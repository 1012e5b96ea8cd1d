"""What a covariate's name refers to, and which site of it each series gets."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import PurePath

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...errors import InputError
from ...messages import Message, choice
from ...reading import Dataset, Plan, read
from ...reading.assembly.observations import observe
from ...reading.assembly.table import Table
from ...reading.covariate_table import UNNAMED, CovariateTable, cells_of, read_beside
from ...reading.formats.cells import numbers_of
from ...reading.phrases import figure, quote, quoted
from ...reading.plan import ROW, VARIABLE
from ...reading.reader import series_from
from ..site_join import KIND as SITE_TABLE
from ..site_join import pair_sites
from .covariate import Covariate

_TABLE = "covariate table"


@dataclass(frozen=True, eq=False)
class Found:
    """`rows` are a variable of a CovariateTable. `site` is each series' site among them, or -1."""

    rows: pd.DataFrame
    site: NDArray[np.intp]
    origin: str
    repeats: str = "mean"
    """How rows of the same time combine."""
    in_table: bool = False
    messages: tuple[Message, ...] = ()


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W_]+", name.casefold())


def _meant(name: str, names: Iterable[str]) -> str | None:
    """As typed, in any letter case, or by its first words alone, as `ppt` stands for `ppt (inches)`."""
    names, words = list(dict.fromkeys(names)), _words(name)
    for same in (
        name.__eq__,
        lambda one: _words(one) == words,
        lambda one: _words(re.split(r"[(\[]|\.\.", one)[0]) == words,
    ):
        if len(found := list(filter(same, names))) == 1:
            return found[0]
    return None


def _columns(dataset: Dataset) -> list[str]:
    """Those of the file that hold numbers which change within a series."""
    plan, levels = dataset.understood.plan, dataset.understood.levels
    if dataset.source is None or plan.layout != "years-down":
        return []
    names = plan.named("value", "not used", "effort", "standard error")
    return [name for name in names if name not in levels or np.isfinite(numbers_of(list(levels[name]))).any()]


def _species(dataset: Dataset, every_key: bool = True) -> dict[str, str]:
    """The names that a part of the labels takes, each with the title of that part."""
    plan, levels = dataset.understood.plan, dataset.understood.levels
    titles = plan.names(plan.keys if every_key else plan.species)
    found = {level: title for title in titles for level in levels.get(title, ())}
    found |= dict.fromkeys(plan.variables if plan.across and len(plan.variables) > 1 else (), VARIABLE)
    return found if dataset.source is not None else {}


def _stem(table: CovariateTable) -> str:
    return PurePath(table.name).stem.replace(":", " ") or UNNAMED


def covariate_names(dataset: Dataset, table: CovariateTable | None = None) -> dict[str, bool]:
    """The names on offer, and for each whether it has months."""
    names = {}
    for name, rows in table.variables.items() if table else ():
        names[_stem(table) if table and name == UNNAMED else name] = bool(rows["month"].any())
    plan = dataset.understood.plan
    only = plan.variables if len(plan.variables) == 1 else ()
    own = [name for name in (*_columns(dataset), *_species(dataset, every_key=False)) if name not in only]
    return names | {name: False for name in own if name not in names}


class Lookup:
    """Finds the covariates of one analysis. `dataset` no longer has the series that serve as covariates."""

    def __init__(self, dataset: Dataset, covariates: Sequence[Covariate], table: CovariateTable | None) -> None:
        self.whole, self.table, self.plan = dataset, table, dataset.understood.plan
        self.columns, self.species = _columns(dataset), _species(dataset)
        variables = table.variables if table else {}
        self.in_table = {one.name: name for one in covariates if (name := _meant(one.name, variables))}
        self.in_file = {
            one.name: name for one in covariates if (name := _meant(one.name, [*self.columns, *self.species]))
        }
        self.stored = {one.term for one in covariates if one.term in variables}
        open_names = {one.name for one in covariates if one.name not in self.in_table and one.term not in self.stored}
        # A table that does not name its variable takes the name that is left over, or else the one that its file has.
        spare = open_names - self.in_file.keys()
        if table and UNNAMED in variables and not spare and not self.in_table:
            spare = {name for name in open_names if set(_words(name)) <= set(_words(_stem(table)))}
        self.spare = spare if len({name.casefold() for name in spare}) == 1 else set()
        self.dataset = self._without([self.in_file[name] for name in sorted(open_names - spare)])

    def _without(self, names: list[str]) -> Dataset:
        dataset, options = self.whole, self.whole.options
        columns = [name for name in names if name in self.plan.named("value", "not used")]
        species = [
            f"{self.species[name]}!={name}"
            for name in names
            if name not in self.columns and name in _part(dataset, self.species[name])
        ]
        if dataset.source is None or not (columns or species):
            return dataset
        if set(dataset.variables) <= set(columns):
            text = f"With {quoted(columns)} as a covariate, no series is left to analyse."
            raise InputError(Message("no series left", text, (choice("Choose the column of counts", value=...),)))
        options = replace(options, where=(*options.where, *species))
        left = [name for name in self.plan.variables if name not in columns]
        unused = replace(options, value=tuple(left) if options.value else (), ignore=(*options.ignore, *columns))
        # Left unused, a column raises no more questions. But the labels may change, and so may what else is guessed.
        relabelled = dataset.options.where and len(left) < len(self.plan.variables)
        again = None if relabelled else read(dataset.source, unused)
        if again is None or list(again.understood.plan.variables) != left:
            dropped = (f"{VARIABLE}!={name}" for name in columns if name in dataset.variables)
            again = read(dataset.source, replace(options, where=(*options.where, *dropped)))
        # Attributes from a table of sites are not in the file.
        added = dataset.attributes.drop(columns=[*again.attributes, VARIABLE], errors="ignore")
        titles = [*again.understood.plan.titles, VARIABLE]
        rows = _match(_keys(again, titles), _keys(dataset, titles))
        attributes = again.attributes.join(added.reindex(rows).reset_index(drop=True))
        summary, warnings = (
            (*own, *(replace(one, series=()) for one in before if SITE_TABLE in one.kind))
            for own, before in ((again.summary, dataset.summary), (again.warnings, dataset.warnings))
        )
        if idle := again.understood.plan.named("not used"):
            rest = tuple(name for name in idle if name not in columns)
            said = [Message("roles", f"Not used: {quoted(rest)}.", columns=rest)] if rest else []
            summary = tuple(new for one in summary for new in (said if one.columns == idle else [one]))
        return replace(again, attributes=attributes, summary=summary, warnings=warnings)

    @cached_property
    def cells(self) -> Table:
        return cells_of(self.whole)

    def find(self, covariate: Covariate) -> Found:
        name, table = covariate.name, self.table
        if table and covariate.term in self.stored:
            return self._from_table(table, covariate.term, f"the {_TABLE}, as it was stored")
        if table and name in self.in_table:
            return self._from_table(table, self.in_table[name], f"{quote(self.in_table[name])} of the {_TABLE}")
        if table and name in self.spare and (found := self._unnamed(table, name)):
            return found
        if name in self.in_file:
            own = self.in_file[name]
            return self._from_column(own, bool(covariate.months)) if own in self.columns else self._from_species(own)
        offered = list(covariate_names(self.whole, table))
        text = f"There is no covariate {quote(name)}. "
        text += f"The names on offer are {quoted(offered, 20)}." if offered else "The file has no further column."
        remedy = choice("Write one as NAME[:LAG[:MONTHS]]", covariate=...)
        raise InputError(Message("no such covariate", text, (remedy,) if offered else ()))

    def _unnamed(self, table: CovariateTable, name: str) -> Found | None:
        """A name that heads no column: that of the only variable, of some of the rows, or of columns of sites."""
        if len(table.variables) == 1:
            (variable,) = table.variables
            for key in table.keys:
                if level := _meant(name, table.sites[key]):
                    sites = table.sites[table.sites[key] == level].drop(columns=key)
                    part = replace(table, sites=sites, keys=tuple(other for other in table.keys if other != key))
                    return self._from_table(part, variable, f"the rows {quote(level)} of the {_TABLE}")
        if UNNAMED in table.variables:
            return self._from_table(table, UNNAMED, f"the {_TABLE}")
        if table.keys or len(table.variables) < 2:
            return None
        rows = pd.concat(own.assign(site=k) for k, own in enumerate(table.variables.values()))
        across = replace(table, variables={name: rows}, sites=pd.DataFrame({"": list(table.variables)}), keys=("",))
        try:
            return self._from_table(across, name, f"each site's own column of the {_TABLE}")
        except InputError:
            return None

    def _from_table(self, table: CovariateTable, variable: str, origin: str) -> Found:
        site, columns = _sites_in(table, self.dataset)
        origin += f", joined by {quoted(columns)}" if any(columns) else ""
        own = tuple(one for one in table.warnings if one.columns == (variable,))
        return Found(table.variables[variable], site, origin, table.options.repeats, in_table=True, messages=own)

    def _from_column(self, name: str, by_month: bool) -> Found:
        """Where a species has no row in a year, it takes the value on which the site's other rows agree."""
        beside = read_beside(self.cells, self.plan, self.cells.names.index(name), by_month)
        rows, sites, titles = beside.variables[name], beside.sites, list(beside.keys)
        site = _match(_keys(self.dataset, titles), _tuples(sites, titles), sites.index)
        places = [title for title in titles if title not in self.plan.names(self.plan.species)]
        if places != titles:
            place = pd.Series(pd.factorize(pd.Series(_tuples(sites, places)))[0], sites.index, name="place")
            when = ["year", "month", "day"]
            each = rows.groupby(["site", *when], as_index=False)["value"].mean().join(place, on="site")
            ends = each.groupby(["place", *when])["value"].agg(["min", "max"])
            agreed = ends.loc[ends["min"] == ends["max"], "min"].rename("value").reset_index()
            shared = agreed.merge(place.rename_axis("site").reset_index())
            rows = pd.concat([each, shared]).drop_duplicates(["site", *when])
        origin = f"the column {quote(name)} of the data" + ", not divided by effort" * bool(self.plan.named("effort"))
        return Found(rows, site, origin, messages=(*beside.summary, *beside.warnings))

    def _from_species(self, name: str) -> Found:
        """As it would be analysed, with its effort and repeats, but in every year of the file."""
        title = self.species[name]
        kept = tuple(one for one in self.plan.conditions if isinstance(one.target, int) and one.name != title)
        plan = replace(self.plan, conditions=kept, years=Plan().years)
        observed, findings = observe(self.cells, plan)
        parts, all_series = observed.block.parts, series_from(observed, plan, findings)
        own = [i for i, text in enumerate(parts[title]) if text == name and not all_series[i].problem]
        titles = [other for other in parts if other not in (title, ROW)]
        site = _match(_keys(self.dataset, titles), [tuple(parts[other][i] for other in titles) for i in own])
        chosen = [all_series[i] for i in own]
        columns = {
            "site": np.repeat(np.arange(len(own)), [len(one.values) for one in chosen]),
            "year": np.concatenate([[], *(one.times for one in chosen)]),
            "value": np.concatenate([[], *(one.values for one in chosen)]),
        }
        rows = pd.DataFrame(columns).assign(month=0, day=0).dropna()
        return Found(rows, site, f"the series {quote(name)} at the same site")


def _part(dataset: Dataset, title: str) -> list[str]:
    """A part that is the whole label is no attribute."""
    if title in dataset.attributes:
        return dataset.attributes[title].tolist()
    return list(dataset.variables) if title == VARIABLE else [one.label for one in dataset.series]


def _keys(dataset: Dataset, titles: list[str]) -> list[tuple[str, ...]]:
    return list(zip(*(_part(dataset, title) for title in titles), strict=True)) or [()] * len(dataset.series)


def _tuples(sites: pd.DataFrame, columns: list[str]) -> list[tuple[str, ...]]:
    return list(map(tuple, sites[columns].to_numpy().tolist()))


def _match(names: Sequence[object], keys: Sequence[object], numbers: Iterable[int] | None = None) -> NDArray[np.intp]:
    """The number of each name's key, or -1."""
    place = dict(zip(keys, range(len(keys)) if numbers is None else numbers, strict=True))
    return np.array([place.get(name, -1) for name in names], np.intp)


def _sites_in(table: CovariateTable, dataset: Dataset) -> tuple[NDArray[np.intp], list[str]]:
    """A table of one place serves every series, unless it is headed as the data's sites are, and names one of them."""
    sites, titles = table.sites, {title.casefold() for title in dataset.understood.plan.titles}
    if len(sites) == 1:
        sites = sites[[name for name in sites if name.casefold() in titles]]
    everywhere = np.full(len(dataset.series), sites.index[0]), list[str]()
    if not sites.shape[1]:
        return everywhere
    # Weather by region joins the sites through their attribute of that name.
    for name, column in dataset.attributes.items() if len(table.keys) == 1 else ():
        if str(name).casefold() == table.keys[0].casefold() not in titles:
            texts = (figure(one) if isinstance(one, float) else str(one) for one in column)
            series = tuple(replace(one, label=text) for one, text in zip(dataset.series, texts, strict=True))
            dataset, sites = Dataset(series, pd.DataFrame()), sites[list(table.keys)]
    try:
        pairing = pair_sites(dataset, sites, _TABLE)
    except InputError as error:
        if len(sites) == 1:
            return everywhere
        kinds = quoted([" ".join(key) for key in _tuples(sites, list(table.keys))], 3)
        raise InputError(
            f"{error} Its rows are for {kinds}; if those are no sites, name one as the covariate."
        ) from None
    if len(set(pairing.keys)) < len(pairing.keys):
        others = [key for key in table.keys if key not in pairing.columns]
        raise InputError(
            f"The {_TABLE} has several rows for one site and time, which differ in {quoted(others or table.keys)}. "
            "Keep one kind of them."
        )
    return _match(pairing.partners, pairing.keys, sites.index), pairing.columns
