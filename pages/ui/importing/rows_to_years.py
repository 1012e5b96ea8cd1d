"""How rows become years, and which of them are used."""

import math
from calendar import month_name

import streamlit as st

from core.analysis.analysis import Analysis
from core.reading.options import condition, year_limits
from core.reading.phrases import figure
from core.reading.summary import surveyed_rule

from ..shell import frame
from ..visitor import state
from ..widgets.controls import literal
from .option_controls import Reading, control, one_of, section, typed_list

REPEATS = {
    "skip": "Skip the series",
    "count": "Count the rows",
    "sum": "Add them up",
    "mean": "Take their mean",
    "max": "Take the largest",
}
ABSENT = {"missing": "Missing", "zero": "Zero, if surveyed"}
EFFORT_PER = {"row": "Each row", "visit": "Each visit", "year": "The whole year"}
MOST_CHOICES = 2000


def combining(reading: Reading) -> None:
    plan = reading.plan
    if not plan.columns:
        return
    with section("From rows to years", "years"):
        explanation = "Count captures, or combine visits or plots. To pool plots, make the region the site."
        one_of("Several rows in a year", "repeats", reading, REPEATS, plan.repeats, explanation)
        if not plan.across:
            one_of("A year without a row is", "absent", reading, ABSENT, plan.absent, "A blank cell is always missing.")
            if plan.absent == "zero":
                frame.prose(surveyed_rule(plan), small=True)
        if plan.named("effort") and plan.repeats in ("sum", "count") and not plan.across:
            explanation = "The effort of a visit or a year is added only once, however many rows repeat it."
            one_of("The effort is that of", "effort_per", reading, EFFORT_PER, plan.effort_per, explanation)
        if plan.repeats in ("sum", "count") and (plan.visit or plan.pooled or plan.per_visit):
            explanation = "Gives a rate, for surveys whose number of visits varies. It takes the place of an effort."
            control(st.toggle, "Divide by the year's visits", "per_visit", reading, explanation, value=plan.per_visit)
        left, right = st.columns(2)
        with left:
            months = dict(enumerate(month_name[1:], start=1))
            explanation = "Dates before this month count for the year before."
            one_of("Year begins in", "year_start", reading, months, plan.calendar.year_start, explanation)
        with right:
            explanation = "The time from one survey to the next. Times in between count as missing."
            more = {"value": plan.step and float(plan.step), "step": 1.0, "format": "%g", "placeholder": "Auto"}
            control(
                st.number_input, "Time step", "step", reading, explanation, lambda x: x if x and x > 0 else None, **more
            )


def _set_year(reading: Reading, end: int, key: str) -> None:
    ends = list(year_limits(reading.options.years))
    ends[end] = (-math.inf, math.inf)[end] if st.session_state[key] is None else st.session_state[key]
    texts = [figure(one) if math.isfinite(one) else "" for one in sorted(ends)]
    reading.change(years=":".join(texts) if any(texts) else None)


def _add_conditions(reading: Reading, name: str, sign: str, key: str) -> None:
    reading.change(where=(*reading.options.where, *(f"{name}{sign}{value}" for value in st.session_state[key])))


def _restore(reading: Reading, text: str) -> None:
    reading.change(where=[other for other in reading.options.where if other != text])


def conditions(reading: Reading) -> None:
    """A button for each condition in force, which lifts it."""
    where = reading.options.where
    with st.container(horizontal=True, gap="xsmall") if where else st.empty():
        for k, text in enumerate(where):
            name, keep, value = condition(text)
            column = "" if name == reading.plan.label_name else name
            label = f"{'Only' if keep else 'Without'} {column} {value or '(blank)'}"
            key, icon = state.reading_key(f"lift{k}"), ":material/close:"
            st.button(
                literal(label), key, "Click to undo this.", _restore, (reading, text), icon=icon, icon_position="right"
            )


def selecting(reading: Reading, analysis: Analysis | None) -> None:
    plan, options = reading.plan, reading.options
    if not plan.columns:
        return
    with section(
        "Choose rows and years", "selection", wanted=analysis is None and bool(options.where or options.years)
    ):
        for end, (place, label) in enumerate(zip(st.columns(2), ("First year", "Last year"), strict=True)):
            key, limit = state.reading_key(f"years{end}"), year_limits(options.years)[end]
            st.session_state.setdefault(key, limit if math.isfinite(limit) else None)
            more = {"format": "%g", "placeholder": "Any", "on_change": _set_year, "args": (reading, end, key)}
            place.number_input(label, value=None, step=1.0, key=key, **more)  # type: ignore[call-overload]
        labels = [series.label for series in analysis.dataset.series[:MOST_CHOICES]] if analysis else []
        levels = ({plan.label_name: tuple(labels)} if len(labels) > 1 else {}) | reading.understood.levels
        if levels:
            left, right = st.columns(2)
            name = left.selectbox("By column", list(levels), key=state.file_key("where_column"))
            signs = {"!=": "Leave out", "=": "Keep only"}
            sign = right.selectbox(
                "Action", list(signs), format_func=signs.__getitem__, key=state.file_key("where_sign")
            )
            key = state.reading_key("where_values")
            with st.form(state.reading_key("where_form"), border=False):
                st.multiselect("Values", levels[name], format_func=lambda text: text or "(blank)", key=key)
                st.form_submit_button(signs[sign], on_click=_add_conditions, args=(reading, name, sign, key))
        explanation = "Such as `site!=Kola` or `species=vole`."
        typed_list("Conditions", "where", reading, (), explanation, placeholder="None", convert=_readable)


def _readable(texts: list[str]) -> list[str]:
    return [text for text in texts if "=" in text.lstrip("!=")]
