"""What may be added to the fit of each series: a comparison, seasons, forecasts. Every document lays them out alike."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from ..analysis.comparing import Comparison
from ..analysis.forecasting import Forecasts
from ..analysis.seasonal import Seasons
from ..comparison_table import comparison_table
from ..forecast_table import forecast_table
from ..messages import Message, as_message
from ..prose import column_key, comparison_grid, comparison_sentences, forecast_sentences, season_sentences, wording
from ..prose.results_paragraph import season_results
from ..seasons_table import seasons_table
from ..series import Series
from ..settings import Settings

# The results of up to so many series are put into words.
FEW, MOST_NAMED = 3, 5


@dataclass(frozen=True, eq=False)
class Part:
    """`command` gives the `table` from the options in `question`. `rounded` is text, for print under its `caption`."""

    command: str
    sheet: str
    title: str
    record: Any
    table: pd.DataFrame
    meanings: Mapping[str, str]
    rounded: pd.DataFrame
    caption: str
    methods: str
    results: Sequence[str]
    warnings: Iterable[Message] = ()
    notes: Iterable[Message] = ()

    @property
    def question(self) -> dict[str, Any]:
        return dict(self.record.question)


def grouped_notes(
    all_series: Sequence[Series], notes: Sequence[Sequence[Message]], skipped: np.ndarray
) -> list[Message]:
    """A rounded table has no room for notes. Series with the same one share a line."""
    named: dict[str, list[str]] = {}
    for one, own, left_out in zip(all_series, notes, skipped, strict=True):
        for k, note in enumerate(own):
            named.setdefault("Skipped. " * bool(left_out and not k) + note.text, []).append(one.label)
    return [as_message(f"{wording.first_few(labels, MOST_NAMED)}: {text}") for text, labels in named.items()]


def compared(found: Comparison) -> Part:
    by = f" by {comparison_sentences.attribute_name(found)}" if found.by else ""
    results = [*comparison_sentences.answer(found), *comparison_sentences.relations(found)]
    return Part(
        "compare",
        "comparison",
        "The sites together",
        found,
        comparison_table(found),
        column_key.COMPARISON_COLUMNS,
        comparison_grid.rounded(found),
        f"The series compared{by}. {comparison_grid.grid_caption(found)}",
        comparison_sentences.comparison_methods(found).removesuffix(" ".join(results)).strip(),
        results,
        comparison_sentences.cautions(found),
    )


def by_season(found: Seasons) -> Part:
    rows: list[dict[str, str]] = []
    for own, mean in ((found.means, "Mean {}"), (found.sites, "{}")):
        for i, to in np.argwhere(np.isfinite(own.estimate[..., 0])):
            cells = zip(own.estimate[i, to], own.lower[i, to], own.upper[i, to], strict=True)
            lags = {f"Lag {k}": f"{wording.number(x)} ({wording.span(*ends)})" for k, (x, *ends) in enumerate(cells, 1)}
            rows.append(
                {
                    "Series": mean.format(own.labels[i]).strip(),
                    "Growth": season_sentences.growth_name(found, to),
                    **lags,
                }
            )
    level = wording.percent(found.settings.level)
    caption = (
        "Bias-corrected effects of log density, one or more surveys back, on the growth to each survey, with "
        f"{level} intervals."
    )
    warnings = [*found.warnings, as_message(season_sentences.CAUTION)]
    notes = grouped_notes(found.series, found.notes, np.isnan(found.sites.estimate[:, 0, 0]))
    title, methods = "Density dependence by season", season_sentences.methods(found)
    tables = seasons_table(found), season_sentences.SEASON_COLUMNS, pd.DataFrame(rows)
    return Part(
        "seasons", "seasons", title, found, *tables, caption, methods, season_results(found, FEW), warnings, notes
    )


def foretold(found: Forecasts, asked: Settings, labels: Collection[str] | None) -> Part:
    if labels is not None:
        kept = [i for i, one in enumerate(found.series) if one.label in labels]
        arrays: dict[str, Any] = {name: own[kept] for name, own in vars(found).items() if isinstance(own, np.ndarray)}
        found = replace(
            found, series=tuple(found.series[i] for i in kept), notes=tuple(found.notes[i] for i in kept), **arrays
        )
    amount, made, rows = forecast_sentences.amount, np.flatnonzero(found.made), []
    for i in made:
        row = {"Series": found.series[i].label}
        for k in sorted({0, found.outlook.ahead - 1}):
            lower, _, median, _, upper = map(amount, found.quantiles[i, k])
            row[f"{k + 1} ahead"] = f"{found.years[i, k]:.10g}: {median} ({lower} to {upper})"
        if not np.isnan(risk := found.risk[i, -1]):
            row["Risk"] = f"{forecast_sentences.chance(risk)} (below {amount(found.threshold[i])})"
        rows.append(row)
    caption = (
        f"Median forecasts of the {forecast_sentences.subject(found)}, with {wording.percent(asked.level)} intervals."
    )
    caption += " The risk is of falling below the threshold in any of those years." * (found.outlook.below is not None)
    caption += forecast_sentences.risk_caveat(found)
    said = [f"{found.series[i].label}: {forecast_sentences.outlook_sentence(found, i)}" for i in made[:FEW]]
    if not 0 < len(made) <= FEW:
        said = [f"Forecasts were made for {len(made):,} of the {len(found.series):,} series."]
    said += [forecast_sentences.hindcast_sentence(found)] if found.outlook.hindcast else []
    tables = forecast_table(found), forecast_sentences.FORECAST_COLUMNS, pd.DataFrame(rows)
    notes = [list(map(forecast_sentences.forecast_message, own)) for own in found.notes]
    methods = forecast_sentences.forecast_methods(found, asked)
    return Part(
        "forecast",
        "forecast",
        "Forecasts",
        found,
        *tables,
        caption,
        methods,
        said,
        (),
        grouped_notes(found.series, notes, ~found.made),
    )
