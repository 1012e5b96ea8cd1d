"""The sites together: their mean, the differences between groups, or a gradient."""

import streamlit as st

from core.export import markup
from core.prose import comparison_sentences as sentences
from core.prose.comparison_grid import comparison_facts, grid_caption, rounded
from core.prose.effect_sentences import caveat
from core.prose.error_sentences import error_caveat
from core.prose.headline import cautions
from pages.ui.exporting import downloads
from pages.ui.importing import second_file
from pages.ui.results import comparing, comparison_views, filters
from pages.ui.shell import frame
from pages.ui.visitor import state
from pages.ui.visitor.memory import recall_of
from pages.ui.widgets import questions

with frame.page("Compare"):
    buttons = frame.title_bar("Compare sites")
    analysis = state.analysis()
    view = filters.view(analysis)
    with buttons:
        filters.button(view)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        comparison_views.question(analysis, view)
        second_file.button(analysis)
    questions.draw_briefly(recall_of(cautions, analysis))
    filters.line(view, "Only these are compared.")
    comparison = comparing.chosen(analysis, view)
    with buttons:
        downloads.button(analysis, "attribute")

    frame.prose(" ".join(sentences.answer(comparison)))
    frame.notice("warning", *[sentences.CHOSEN_BY_RESULTS] * view.filter.on_results, *sentences.cautions(comparison))
    comparison_views.figures(comparison, view)
    st.html(markup.facts(comparison_facts(comparison)))
    st.html(markup.table(rounded(comparison)))
    limits = filter(None, (error_caveat(analysis.settings), caveat(analysis.settings)))
    frame.prose(f"{sentences.assumptions(comparison)} {grid_caption(comparison)}", *limits, small=True)
