"""One series in depth."""

import streamlit as st

from core.analysis import one_series
from core.analysis.sensitivity import sensitivity
from core.export import markup
from core.figures import across_series, distributions
from core.figures.sensitivity_plot import sensitivity_plot
from core.figures.time_plots import history, residuals
from core.prose import narrative, sensitivity_reading, wording
from core.prose.error_sentences import error_caveat, fit_basis
from core.prose.screen_tables import aicc_table, estimates
from core.results_table import stacked_table
from pages.ui.exporting import downloads
from pages.ui.results import effect_views, filters, forecast_tab, panel, results_grid
from pages.ui.results.picks import Picks
from pages.ui.shell import frame
from pages.ui.visitor import state
from pages.ui.widgets import charts

EXACT = "AICc is that of the exact likelihood, whichever estimator is chosen."
WITH_COVARIATES = "Residuals and AICc are those of the regression with its covariates."

with frame.page("Site"):
    bar = frame.title_bar("One series in depth")
    analysis = state.analysis()
    outcomes, view = analysis.outcomes, filters.view(analysis)
    table = view.everything
    if view.table.empty:
        filters.line(view, "Widen the filter on the Overview, or show all.")
        st.stop()
    picks = Picks(view.table)
    with bar, st.container(horizontal=True, width="content", gap="xsmall", wrap=False, key="stepper"):
        st.button("Previous series", "previous", on_click=picks.step, args=(-1,), icon=":material/chevron_left:")
        with st.container(width=260):
            picks.chooser()
        st.button("Next series", "next", on_click=picks.step, args=(1,), icon=":material/chevron_right:")
    with bar:
        downloads.button(analysis, "series")
    i, unit = picks.latest, wording.time_unit(table)
    row, raw = table.loc[i], analysis.dataset.series[i]
    frame.prose(f"{state.source_title()}. {analysis.prepared.description}", small=True)
    filters.line(view, "The list follows the filter.")
    with st.empty():
        panel.notes(row)
    if row["status"] != "ok":
        if len(raw.values):
            charts.show(history(raw, None, unit), "series")
        st.stop()

    course, reading = frame.split("reading", 0.58)
    with course:
        charts.show(history(raw, outcomes.series[i], unit, one_series.trend_line(outcomes, i)), "series")
    with reading:
        st.html(markup.table(estimates(row), index=True))
        frame.prose(*narrative.reading(row, unit))
        frame.prose(f"{fit_basis(row)} {error_caveat(outcomes.settings)}", small=True)

    with_error = outcomes.settings.models_error
    densities = "Posterior densities" if with_error else "Sampling densities"
    names = [densities, *["On the triangle"] * (outcomes.settings.order == 2), forecast_tab.TITLE]
    names = ["Covariates", *names] if outcomes.effects else [*names, sensitivity_reading.TITLE, "All estimators"]
    with frame.tabs([*names, "Model checks"], "site_view") as tab:
        if tab == "Covariates":
            effect_views.one_site(outcomes, row, i)
        elif tab == densities:
            charts.show(distributions.densities(row, one_series.densities(outcomes, i)), "densities")
            frame.prose(panel.density_caption(row), small=True)
        elif tab == "On the triangle":
            region = state.closer_look(one_series.region, outcomes, i)
            plot, words = frame.split("cloud", 0.72)
            with plot:
                draws = one_series.cloud(outcomes, i)
                charts.show(
                    distributions.cloud(row, draws, wording.step_unit(table), region), "joint-cloud", shaped=True
                )
            with words:
                frame.prose(*narrative.on_the_triangle(row))
        elif tab == forecast_tab.TITLE:
            if not st.session_state.get("exporting"):
                downloads.FORECASTS.set(True)
            forecast_tab.draw(analysis, i, unit)
        elif tab == sensitivity_reading.TITLE:
            found = state.closer_look(sensitivity, outcomes, i)
            answer, *details = sensitivity_reading.reading(found)
            frame.notice("info", answer)
            plot, words = frame.split("noisy", 0.58)
            with plot:
                charts.show(sensitivity_plot(found), "what-if-noisy")
            with words:
                frame.prose(*details)
                frame.prose(sensitivity_reading.caption(found), small=True)
        elif tab == "All estimators":
            variants = stacked_table(state.closer_look(one_series.every_estimator, analysis, i), "controls")
            charts.show(across_series.forest(variants), "all-estimators")
            results_grid.by_estimator(variants)
            if with_error:
                frame.prose("The state-space model uses no original estimate, so the estimators share it.", small=True)
            elif row["interval"] == "calibrated":
                frame.prose(
                    "Refined intervals come from the likelihood of the series, so the estimators share them.",
                    small=True,
                )
        else:
            checks = state.closer_look(one_series.checks, outcomes, i)
            plots, words = frame.split("checks", 0.66)
            with plots:
                charts.show(residuals(outcomes.series[i], checks, unit), "residuals")
            with words:
                st.html(markup.table(aicc_table(checks), digits=1))
                frame.prose(*narrative.adequacy(checks, row["level"]))
                frame.prose(
                    "Residuals are those of the original fit; white noise would mostly stay within the grey band. "
                    "The p-value comes from series simulated from the fit. "
                    + (WITH_COVARIATES if outcomes.effects else EXACT)
                    + " Neither allows for observation error, which leaves residuals correlated." * with_error,
                    small=True,
                )
