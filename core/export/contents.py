"""What a workbook, a report or a Word file is about: an analysis, and the part of it that the user is looking at."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import pandas as pd

from ..analysis.analysis import Analysis
from ..analysis.comparing import Comparison
from ..analysis.forecasting import Forecasts
from ..analysis.seasonal import Seasons
from ..figures.printed.design import Design
from ..messages import Message, as_message, worded
from ..prose.comparison_sentences import CHOSEN_BY_RESULTS
from ..prose.headline import cautions
from ..prose.methods_paragraph import methods
from ..prose.series_sentences import how_series_were_made
from ..reading.changes import stated
from ..reading.project import MADE
from ..results_table import results_table
from .data_file import DataFile
from .parts import Part, by_season, compared, foretold
from .repeat_command import ELSEWHERE, Machine, Recipe, instruction, recipes, this_machine

if TYPE_CHECKING:
    from ..figures.printed.drawing import Drawing


@dataclass(frozen=True, eq=False)
class Contents:
    """`kept` are the rows that pass the filter, or None for all, and `filtered` is the sentence that says which.

    `on_results` says that it keeps series for how they came out. The `comparison` is of the rows kept. `rename` is
    that of a figure's `Design`.
    """

    analysis: Analysis
    data: DataFile
    kept: pd.Index | None = None
    filtered: str = ""
    colour: str | None = None
    machine: Machine = field(default_factory=this_machine)
    on_results: bool = False
    comparison: Comparison | None = None
    seasons: Seasons | None = None
    forecast: Forecasts | None = None
    rename: tuple[tuple[str, str], ...] = ()

    @cached_property
    def unfiltered(self) -> pd.DataFrame:
        return results_table(self.analysis.outcomes)

    @cached_property
    def table(self) -> pd.DataFrame:
        return self.unfiltered if self.kept is None else self.unfiltered.loc[self.kept]

    @cached_property
    def parts(self) -> list[Part]:
        return [
            *([compared(self.comparison)] if self.comparison else []),
            *([by_season(self.seasons)] if self.seasons else []),
            *(
                [foretold(self.forecast, self.analysis.settings, set(self.table["series"]) if self.filtered else None)]
                if self.forecast
                else []
            ),
        ]

    def to_hand_on(self) -> "Contents":
        """For a file that others will read, and that therefore names no path of this computer."""
        return replace(self, machine=ELSEWHERE)

    @property
    def reading(self) -> str:
        return " ".join(worded(self.analysis.summary, "flags"))

    @property
    def warnings(self) -> tuple[str, ...]:
        return worded(cautions(self.analysis), "flags")

    def warnings_of(self, part: Part) -> list[Message]:
        biased = [as_message(CHOSEN_BY_RESULTS)] if self.on_results and part.record is self.comparison else []
        whole = [as_message("The seasons are of all series: the filter is no part of them.")]
        return [*biased, *(whole if self.filtered and part.record is self.seasons else []), *part.warnings]

    @property
    def comparison_warnings(self) -> tuple[str, ...]:
        return worded(self.warnings_of(self.parts[0]), "flags") if self.comparison else ()

    @property
    def made(self) -> list[str]:
        """How the series were made. A project that is opened again remembers that, and may be narrowed further."""
        dataset = self.analysis.dataset
        plan, earlier = dataset.understood.plan, [one.text for one in dataset.summary if one.kind == MADE]
        return [*earlier, *how_series_were_made(replace(plan, measures=()) if earlier else plan)]

    @property
    def method_paragraphs(self) -> list[str]:
        shown, every = len(self.table), len(self.unfiltered)
        some = [f"Results are reported for {shown:,} of the {every:,} series."] if shown < every else []
        return [" ".join([*self.made, methods(self.analysis.outcomes), *some]), *(part.methods for part in self.parts)]

    @property
    def methods(self) -> str:
        return " ".join(self.method_paragraphs)

    @property
    def recipes(self) -> list[Recipe]:
        # Without the filter, a command would make another comparison.
        parts = (part for part in self.parts if not (self.filtered and part.record is self.comparison))
        # With every role stated, a better guess in a later version cannot change the result.
        data = replace(self.data, options=stated(self.data.options, self.analysis.dataset, self.analysis.prepared))
        return recipes(self.analysis.settings, data, self.machine, {part.command: part.question for part in parts})

    @property
    def how_to_repeat(self) -> str:
        unfiltered = " They give every series: the filter is no part of them." if self.filtered else ""
        return instruction(self.data, self.machine) + unfiltered

    def drawing(self, record: Seasons | Forecasts | None = None, **design: Any) -> "Drawing":
        """A figure for print, of the `record` or else of the results."""
        from ..figures.printed.drawing import draw, draw_record

        chosen = Design(colour=self.colour, rename=self.rename, **design)
        return draw_record(record, chosen) if record else draw(self.table, chosen, self.analysis.outcomes)
