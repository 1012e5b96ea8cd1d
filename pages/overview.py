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

with frame.page("Overview"):
    buttons = frame.title_bar("Bias-corrected density dependence")
    analysis = state.analysis()
    view = filters.view(analysis)
    with buttons:
        filters.button(view)
        downloads.everything(analysis)
    with st.container(key="headline", gap="xsmall"):
        frame.prose(f"{state.source_title()}. {analysis.prepared.description}", small=True)
        questions.draw_briefly(recall_of(cautions, analysis))
        filters.line(view)
        if len(view.table):
            st.html(markup.facts(recall_of(headline, view.table)))
    explorer.of_data(analysis.outcomes, view)
    frame.prose(state.about(), error_caveat(analysis.settings), small=True)
    downloads.for_a_paper(analysis)
