"""Density dependence in each of two seasons, for data that have them."""

from contextlib import suppress

import streamlit as st

from core.analysis.seasonal import Seasons, analyse_seasons, chosen_seasons, season_names
from core.errors import InputError
from core.export import markup
from core.figures.season_plot import by_season
from core.prose import season_sentences as sentences
from core.reading import Dataset
from core.reading.phrases import listing

from ..shell import frame
from ..visitor import state
from ..visitor.kept import Kept
from ..visitor.memory import recall_of, recall_slow
from ..widgets import charts, controls

FIRST, SECOND, SHOWN = Kept("first-season", ""), Kept("second-season", ""), Kept("season-of", "")
RESULTS_KEPT = 4
MOST_SKIPPED = 8
UNUSED = "Of the settings, only the model's order, the level, the transform and the offset apply here."


def offered(dataset: Dataset) -> bool:
    return bool(recall_of(season_names, dataset))


def _pair(dataset: Dataset) -> tuple[str, str] | None:
    """What the visitor chose, or else what the file says. None while it has to be asked."""
    names = recall_of(season_names, dataset)
    given = [choice.value if choice.value in names else None for choice in (FIRST, SECOND)]
    with suppress(InputError):
        return recall_of(chosen_seasons, dataset, given[0], given[1] if len(names) > 2 else None)
    return None


def chosen(dataset: Dataset) -> Seasons | None:
    """The analysis as it is chosen now, for the view and the downloads. None if the data have no two known seasons."""
    if not offered(dataset) or not (pair := _pair(dataset)):
        return None
    settings = state.settings()
    key = state.reading_key("seasons"), settings, pair
    return recall_slow(
        "seasons", key, lambda report: analyse_seasons(dataset, settings, *pair, report), RESULTS_KEPT, "Fitting…"
    )


def _ask(dataset: Dataset) -> None:
    names, pair = recall_of(season_names, dataset), _pair(dataset) or ("", "")
    asked = [("First survey of the year", FIRST), ("Second survey", SECOND)][: 1 + (len(names) > 2)]
    for (label, choice), name in zip(asked, pair, strict=False):
        options = dict.fromkeys([name, *names]) if name else dict.fromkeys(["", *names])
        controls.select(label, choice, {one: one or "Choose" for one in options}, width=190)


def draw(dataset: Dataset) -> None:
    bar = st.container(horizontal=True, vertical_alignment="bottom")
    with bar:
        _ask(dataset)
    if not (result := chosen(dataset)):
        names = recall_of(season_names, dataset)
        question = "Which comes first in a year?" if len(names) == 2 else "Choose two, in their order within a year."
        frame.notice("info", f"The surveys are {listing(names, len(names))}. {question}")
        return
    known = {one.text for one in dataset.warnings}
    frame.notice("warning", *(one for one in result.warnings if one.text not in known))
    subjects = {f"mean:{name}": (result.means, i, name) for i, name in enumerate(result.means.labels)}
    titles = {key: sentences.mean_name(result, i) for key, (_, i, _) in subjects.items()}
    for i, one in enumerate(result.series):
        subjects[one.label], titles[one.label] = (result.sites, i, result.groups[i]), one.label
    with bar:
        found, row, group = subjects[controls.select("Show", SHOWN, titles, width=280)]
    own = result.notes[row] if found is result.sites else ()
    if found is result.sites and result.series[row].problem:
        frame.notice("warning", "This site is skipped.", *own)
    else:
        frame.prose(sentences.findings(result, found, row))
        frame.notice("warning", *(note for note in own if not note.question))
        alt = "The effect of each earlier survey on each season's growth. The table below has the numbers."
        charts.show(by_season(result, found, row, group), "seasons", alt=alt)
        st.html(markup.table(sentences.on_screen(result, found, row)))
    skipped = [one.label for one in result.series if one.problem]
    left_out = f"Skipped: {listing(skipped, MOST_SKIPPED)}. Show one to see why." if skipped else ""
    frame.prose(
        left_out, f"{result.summary[-1].text} {UNUSED}", f"{sentences.EXTENSION} {sentences.CAUTION}", small=True
    )
    with st.expander("Methods paragraph"):
        frame.prose(sentences.methods(result))
