"""Every series at once: the headline, the figures, the selected series and the table."""

import streamlit as st

from core.export import markup
from core.prose.error_sentences import error_caveat
from core.prose.headline import cautions, headline
from pages.ui.exporting import downloads
from pages.ui.results import explorer, filters
from pages.ui.shell import frame
from pages.ui.visitor import state
from pages.ui.visitor.memory import recall_of
from pages.ui.widgets import questions

INTRODUCTION = (
    "arcorrect estimates density dependence and cycles from short population series, and corrects their bias. "
    "This is an example ({}): upload your own yearly counts in the sidebar, or fill in its template."
)
PERIODS = "Periods are those of the model's damped oscillation, not of its spectral peak."

with frame.page("Overview"):
    buttons = frame.title_bar("Bias-corrected density dependence")
    analysis = state.analysis()
    view = filters.view(analysis)
    with buttons:
        filters.button(view)
        downloads.button(analysis)
    with st.container(key="headline", gap="xsmall"):
        read_as = f"{state.source_title()}. {analysis.prepared.description}"
        example = state.source().sample is not None
        frame.prose(INTRODUCTION.format(state.source_title()) if example else read_as, small=not example)
        if effects := analysis.outcomes.effects:
            frame.prose(" ".join(f"Given {one.label}: {one.alignment}." for one in effects.covariates), small=True)
        questions.draw_briefly(recall_of(cautions, analysis))
        filters.line(view)
        if len(view.table):
            st.html(markup.facts(recall_of(headline, view.table)))
    explorer.of_data(analysis.outcomes, view)
    about = f"{state.about()} {analysis.prepared.description}" * example
    frame.prose(about, PERIODS * (analysis.settings.order == 2), error_caveat(analysis.settings), small=True)
