"""Which series are one site's two surveys of the year, and which of the two comes first."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import permutations

import numpy as np
import pandas as pd

from ...errors import InputError
from ...messages import Message, choice
from ...reading import Dataset
from ...reading.covariate_table import month_number
from ...reading.phrases import figure, quote, quoted
from ...reading.plan import VARIABLE
from ...series import Series

# The usual month of a survey of that name, north of the equator. Winter and the rains may open a year or close it.
_MONTH_OF = {
    word: month
    for month, words in {
        4: "spring vår kevät frühjahr frühling printemps primavera",
        7: "summer sommer sommar kesä été verano",
        10: "autumn fall høst höst syksy herbst automne otoño",
        0: "winter vinter talvi hiver invierno wet dry rainy",
    }.items()
    for word in words.split()
}
_HEADING = re.compile(r"seas(on)?s?|saison|sesong|säsong|months?|survey|session|census|period")
_WORD = re.compile(r"[A-Z]?[a-z]+(?![^\W\d_A-Z])|[^\W\d_]+|\d+")
_UNPLACED = ("unknown survey", "(blank)")
_MOST_SEASONS = 12
_MOST_OFFERED = 6


@dataclass(frozen=True, eq=False)
class Pairs:
    """Each series of `dataset` is a site: its two surveys in turn, from the first season of its first year."""

    dataset: Dataset
    names: tuple[str, str]
    groups: tuple[str, ...]
    """For each site, what was counted there, if the file has several kinds."""


def _parts(dataset: Dataset) -> dict[str, list[str]]:
    """The parts of the labels, each with its text in every series."""
    plan, labels = dataset.understood.plan, [one.label for one in dataset.series]
    titles = [*plan.titles, *[VARIABLE] * (len(plan.variables) > 1)]
    return {title: dataset.attributes[title].tolist() if title in dataset.attributes else labels for title in titles}


def _take_word(text: str, asked: Sequence[str]) -> tuple[str, str]:
    """The season that a text such as `vole_spring` names, if any, and the rest of it."""
    if text.casefold() in asked:
        return text, ""
    for word in _WORD.finditer(text):
        own = word[0].casefold()
        if own in asked or own in _MONTH_OF or (own.isalpha() and month_number(own)):
            return word[0], f"{text[: word.start()].strip(' _.-/(')} {text[word.end() :].strip(' _.-/)')}".strip()
    return "", text


def _find(dataset: Dataset, asked: Sequence[str] = ()) -> tuple[list[str], dict[str, list[str]]]:
    """Each series' season ("" for none), and the parts of its label without it. Both are empty if there are none."""
    parts, split = _parts(dataset), [one.title for one in dataset.understood.plan.splits]
    headed = [title for title in parts if title in split or _HEADING.fullmatch(title.casefold())]
    asked = [name.casefold() for name in asked]
    for title in dict.fromkeys([*headed, *parts]):
        if title in headed:
            found = [("" if text in _UNPLACED else text, "") for text in parts[title]]
        else:
            taken = {text: _take_word(text, asked) for text in set(parts[title])}
            found = [taken[text] for text in parts[title]]
        spelling: dict[str, str] = {}
        seasons = [spelling.setdefault(season.casefold(), season) for season, _ in found]
        rest = parts | {title: [text for _, text in found]}
        # Spring Creek and Fall River are two sites: a season's word must leave a name that another season shares.
        placed = [(season, *site) for season, *site in zip(seasons, *rest.values(), strict=True) if season]
        if 1 < len(set(seasons) - {""}) <= _MOST_SEASONS and len({one[1:] for one in placed}) < len(set(placed)):
            return seasons, rest
    return [], {}


def usual_month(name: str) -> int:
    """Of a survey called spring, summer or autumn; 0 for any other."""
    return _MONTH_OF.get(name.casefold(), 0)


def _place(name: str, dataset: Dataset) -> int | None:
    """A season's place in the year, if its name says."""
    words = [word.casefold() for word in _WORD.findall(name)] or [""]
    if words[-1].isdecimal() and (len(words) == 1 or words[0] == "survey"):
        return int(words[-1])
    latitudes = [column for title, column in dataset.attributes.items() if str(title).casefold() in ("lat", "latitude")]
    southern = any((pd.to_numeric(column, errors="coerce") < 0).any() for column in latitudes)
    month = month_number(words[0]) or (not southern and usual_month(name))
    return (month - dataset.understood.plan.calendar.year_start) % 12 if month else None


def season_names(dataset: Dataset) -> tuple[str, ...]:
    """The seasons of the data, in the year's order where that is known. Empty if they have none."""
    names = dict.fromkeys(filter(None, _find(dataset)[0]))
    return tuple(sorted(names, key=lambda name: _place(name, dataset) or 0))


def chosen_seasons(dataset: Dataset, first: str | None = None, second: str | None = None) -> tuple[str, str]:
    """The two seasons in their order. Raises InputError, with the question, where that is not settled."""
    names = list(dict.fromkeys(filter(None, _find(dataset, [name for name in (first, second) if name])[0])))
    if not names:
        remedies = (
            choice("If a column tells a year's surveys apart, name it", season=...),
            choice("If each season has its own column, name the two", first_season=..., second_season=...),
        )
        raise InputError(Message("no seasons", "No site has a series for each of two seasons.", remedies))
    spelling = {name.casefold(): name for name in names}
    for name in filter(None, (first, second)):
        if name.casefold() not in spelling:
            raise InputError(f"There is no season {quote(name)}. The seasons are {quoted(names, _MOST_SEASONS)}.")
    given = [name and spelling[name.casefold()] for name in (first, second)]
    pairs = [pair for pair in permutations(names, 2) if all(not a or a == b for a, b in zip(given, pair, strict=True))]
    if not pairs:
        raise InputError("The first and the second season must differ.")
    place = {name: _place(name, dataset) for name in names}
    if len(pairs) > 1:
        pairs = [(a, b) for a, b in pairs if (x := place[a]) is None or (y := place[b]) is None or x <= y] or pairs
    if len(pairs) == 1:
        return pairs[0][0], pairs[0][1]
    answers = [choice(f"{quote(a)}, then {quote(b)}", first_season=a, second_season=b) for a, b in pairs]
    if len(answers) > _MOST_OFFERED:
        answers = [choice("Name them", first_season=..., second_season=...)]
    question = "Which comes first in a year?" if len(names) == 2 else "Which two are to be used, in a year's order?"
    text = f"The surveys are {quoted(names, _MOST_SEASONS)}."
    raise InputError(Message("which seasons", text, tuple(answers), question))


def _in_turn(label: str, surveys: Sequence[list[Series]], names: tuple[str, str]) -> Series:
    def lacking(text: str) -> Series:
        return Series(label, np.empty(0), problem=Message("no pair", text))

    for name, own in zip(names, surveys, strict=True):
        if len(own) != 1:
            return lacking(f"It has {'more than one' if own else 'no'} series for the season {quote(name)}.")
        if problem := own[0].problem:
            return Series(label, np.empty(0), problem=replace(problem, text=f"{quote(name)}: {problem.text}"))
        if own[0].step != 1:
            return lacking(f"Its time step is {figure(own[0].step)}; each season needs one value a year.")
    both = [own[0] for own in surveys]
    years = [np.floor(one.times).astype(int) for one in both]
    start, stop = min(own[0] for own in years), max(own[-1] for own in years) + 1
    values = np.full((stop - start, 2), np.nan)
    for k, one in enumerate(both):
        values[years[k] - start, k] = one.values
    return Series(label, values.ravel(), start, 0.5, notes=tuple(dict.fromkeys(both[0].notes + both[1].notes)))


def pair_seasons(dataset: Dataset, first: str | None = None, second: str | None = None) -> Pairs:
    seasons, parts = _find(dataset, [name for name in (first, second) if name])
    names = chosen_seasons(dataset, first, second)
    sites: dict[str, list[int]] = {}
    for i, texts in enumerate(zip(*parts.values(), strict=True)):
        label = " / ".join(filter(None, texts)) or " and ".join(dict.fromkeys(dataset.variables))
        sites.setdefault(label if seasons[i] else dataset.series[i].label, []).append(i)
    series = tuple(
        _in_turn(label, [[dataset.series[i] for i in own if seasons[i] == name] for name in names], names)
        for label, own in sites.items()
    )
    rows, plan = [own[0] for own in sites.values()], dataset.understood.plan
    # Beside a column of sites, several columns of values are several kinds of animal. Alone, they may be the sites.
    varied = [title for title, texts in parts.items() if len(set(texts)) > 1]
    kinds = [title for title in varied if title in plan.names(plan.species) or (title == VARIABLE and len(varied) > 1)]
    said = Message("seasons", f"In each year, {quote(names[0])} is taken to come before {quote(names[1])}.")
    if not (first or second):
        said = replace(said, choices=(choice("If not, say so", first_season=names[1], second_season=names[0]),))
    paired = replace(
        dataset,
        series=series,
        attributes=dataset.attributes.iloc[rows].reset_index(drop=True),
        summary=(*dataset.summary, said),
        warnings=tuple(replace(one, series=()) for one in dataset.warnings),
        variables=tuple(dataset.variables[i] for i in rows),
        kin=tuple(dataset.kin[i] for i in rows),
        # A table of yearly series states a scale for each season, and a site needs one for both.
        stated={
            k: dataset.stated[own[0]]
            for k, own in enumerate(sites.values())
            if own[0] in dataset.stated and len({dataset.stated.get(i) for i in own}) == 1
        },
    )
    return Pairs(paired, names, tuple(" / ".join(parts[title][i] for title in kinds) for i in rows))
