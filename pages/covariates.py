"""What else drives growth: the covariates, and their effects across sites."""

import streamlit as st

from core.analysis.selection import fitted
from core.errors import InputError
from core.prose import effect_sentences
from core.prose.headline import cautions
from pages.ui.exporting import downloads
from pages.ui.importing import covariate_choice, covariate_import
from pages.ui.results import effect_views, filters
from pages.ui.shell import frame
from pages.ui.visitor import state
from pages.ui.widgets import questions

with frame.page("Covariates"):
    buttons, analysis = frame.title_bar("Covariates"), None
    choices, results = frame.split("covariates", 0.42)
    with choices:
        table = covariate_import.draw()
    with results:
        if not state.setting("covariate").value:
            frame.prose(effect_sentences.INVITATION, effect_sentences.NO_SEARCH)
        elif table or not state.further_file(state.COVARIATE_TABLE):
            try:
                analysis = state.analysis()
            except InputError as error:
                questions.refusal(error.message)
    with choices:
        covariate_choice.chosen(analysis.aligned.covariates if analysis and analysis.aligned else ())
        covariate_choice.another(state.dataset(), table)
    if analysis is None:
        st.stop()

    view = filters.view(analysis)
    with buttons:
        downloads.button(analysis, "effects")
    with results:
        questions.draw_briefly(cautions(analysis))
        filters.line(view, "Only these are shown.")
        if skipped := effect_sentences.skipped_in_brief(view.table):
            frame.notice("warning", skipped)
        if len(rows := fitted(view.table)):
            effect_views.across_sites(rows)
        frame.prose(effect_sentences.caveat(analysis.settings), small=True)
