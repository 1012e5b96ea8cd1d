"""The results of an analysis in a paragraph for a paper."""

import numpy as np
import pandas as pd

from ..analysis.seasonal import Seasons
from ..analysis.selection import fitted
from ..analysis.terms import effect_labels
from ..inference.calibrated import CYCLIC, NOT_CYCLIC, UNDETERMINED
from ..inference.regulation import REGULATED
from . import wording
from .effect_sentences import effects_in_brief
from .season_sentences import growth_name, term_label


def _against_zero(rows: pd.DataFrame, stem: str, zero: int = 0) -> str:
    below, above = (rows[f"{stem}_correct_upper"] < zero).sum(), (rows[f"{stem}_correct_lower"] > zero).sum()
    higher = f" and above it in {above:,}" if above else ""
    return f"its {wording.percent(rows['level'].iloc[0])} interval lay below zero in {below or 'none'}{higher}"


def _coefficients(rows: pd.DataFrame) -> list[str]:
    kinds = [
        ("phi1", "Corrected for bias, direct density dependence (φ₁ − 1)", 1),
        ("phi2", "Delayed density dependence (φ₂)", 0),
    ]
    sentences = []
    for stem, name, less in kinds[: rows["order"].iloc[0]]:
        hat, correct, lower, upper = (
            rows[f"{stem}_{end}"] - less for end in ("hat", "correct", "correct_lower", "correct_upper")
        )
        after, before = wording.number(correct.median()), wording.number(hat.median())
        if len(rows) == 1:
            limits = f"{wording.percent(rows['level'].iloc[0])} interval {wording.span(lower.iloc[0], upper.iloc[0])}"
            sentences.append(f"{name} was {after} ({limits}), against {before} before correction.")
        else:
            # In a random walk either interval may lie below zero, so only regulated series are counted.
            own = rows[rows["regulation"] == REGULATED]
            count = f", and {_against_zero(own, stem, less)} of the {len(own):,} regulated series" if len(own) else ""
            spread = wording.span(correct.min(), correct.max())
            sentences.append(f"{name} had a median of {after} (range {spread}; {before} before correction){count}.")
    return sentences


def _regulation(rows: pd.DataFrame) -> list[str]:
    count, around = (rows["regulation"] == REGULATED).sum(), " around the trend" * (rows["trend"].iloc[0] == "linear")
    opening = f"The hypothesis of no density dependence{around} was"
    if len(rows) == 1:
        said = f"{opening} {'' if count else 'not '}rejected ({wording.p_value(rows['regulation_p'].iloc[0])})."
    else:
        size = wording.percent(round(1 - rows["level"].iloc[0], 10))
        said = f"{opening} rejected at the {size} level in {count or 'none'} of {len(rows):,} series."
    caveats = ["failing to reject it does not show that a population is unregulated"] * bool(count < len(rows))
    caveats += ["observation error can mimic regulation"] * bool(count and rows["error"].iloc[0] == "none")
    return [said, *([f"{', and '.join(caveats).capitalize()}."] if caveats else [])]


def _cycles(rows: pd.DataFrame) -> list[str]:
    """An estimate below the parabola is no proof of a cycle, so only verdicts are reported."""
    if rows["order"].iloc[0] == 1:
        return []
    periods, tally = rows.loc[rows["cycle"] == CYCLIC, "period_correct"].dropna(), rows["cycle"].value_counts()
    which = "a period" if len(periods) == 1 else "a median period"
    period = f", with {which} of {periods.median():.1f} {wording.time_unit(rows)}s" if len(periods) else ""
    if len(rows) == 1:
        limits = f" ({span})" if period and (span := wording.period_spans(rows)[0]) else ""
        return [f"The verdict on cycles was “{rows['cycle'].iloc[0]}”{period}{limits}."]
    yes, no, undecided = (tally.get(name, "none") for name in (CYCLIC, NOT_CYCLIC, UNDETERMINED))
    return [f"Cycles were found in {yes} of the series{period}, rejected in {no}, and undetermined in {undecided}."]


def effect_results(table: pd.DataFrame) -> list[str]:
    rows = fitted(table)
    if len(rows) < 2:
        return effects_in_brief(rows)
    return [
        f"The effect of {label} on growth had a median of "
        f"{wording.number((rows[f'{stem}_correct'] * rows[f'{stem}_sd']).median())} per standard deviation, on the "
        f"analysed scale, and {_against_zero(rows, stem)} of the series."
        for stem, label in effect_labels(rows).items()
    ]


def _uncapitalised(name: str) -> str:
    return name[0].lower() + name[1:] if name.startswith(("Winter (", "Summer (")) else name


def season_results(found: Seasons, most: int) -> list[str]:
    """Of the means, or where there is none of the first few sites."""
    told, sentences = found.means if found.means.labels else found.sites, []
    for i in np.flatnonzero(np.isfinite(told.estimate[:, 0, 0]))[: None if found.means.labels else most]:
        label, lower, upper = told.labels[i], told.lower[i], told.upper[i]
        whose = (
            f"Averaged over {told.n[i, 0]:,} series{f' of {label}' * bool(label)}"
            if found.means.labels
            else f"In {label}"
        )
        figures = {
            at: f"{wording.number(x)} ({wording.span(lower[at], upper[at])})"
            for at, x in np.ndenumerate(told.estimate[i])
        }
        direct = " and ".join(f"{figures[to, 0]} for {_uncapitalised(growth_name(found, to))}" for to in range(2))
        delayed = "; ".join(
            f"that of {term_label(found, to, k + 1)}, on growth to {found.names[to]}, {figures[to, k]}"
            for to, k in figures
            if k and lower[to, k] * upper[to, k] > 0
        )
        sentences += [
            f"{whose}, corrected direct density dependence, with its {wording.percent(found.settings.level)} "
            f"interval, was {direct}.",
            f"The delayed effects whose intervals excluded zero were: {delayed}."
            if delayed
            else "No delayed effect had an interval that excluded zero.",
        ]
    return sentences or ["No series could be fitted by season."]


def results_paragraph(table: pd.DataFrame) -> str:
    rows = fitted(table)
    if rows.empty:
        return "No series could be fitted."
    return " ".join([*_regulation(rows), *_coefficients(rows), *_cycles(rows)])
