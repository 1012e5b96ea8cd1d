"""Density dependence in each of two seasons."""

from pages.ui.exporting import downloads
from pages.ui.results import season_view
from pages.ui.shell import frame
from pages.ui.visitor import state
from pages.ui.widgets import questions

with frame.page("Seasons"):
    buttons = frame.title_bar("Density dependence by season")
    dataset = state.dataset()
    questions.draw_briefly(dataset.warnings)
    if season_view.offered(dataset):
        season_view.draw(dataset)
        with buttons:
            downloads.button(state.analysis(), "seasons")
    else:
        frame.notice("info", "This page needs two surveys in each year, told apart by a column of seasons or dates.")
        questions.link_to_data()
