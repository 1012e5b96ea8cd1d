"""What a workbook or a report is about: an analysis, and the part of it that the user is looking at."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import pandas as pd

from ..analysis.analysis import Analysis
from ..analysis.comparing import Comparison
from ..messages import worded
from ..prose import comparison_sentences
from ..prose.headline import cautions
from ..prose.methods_paragraph import methods
from ..prose.series_sentences import how_series_were_made
from ..results_table import results_table
from .data_file import DataFile
from .repeat_command import Machine, Recipe, instruction, recipes, this_machine


@dataclass(frozen=True, eq=False)
class Contents:
    """`kept` are the rows that pass the filter, or None for all, and `filtered` is the sentence that says which.

    `on_results` says that it keeps series for how they came out. The `comparison` is of the rows kept.
    """

    analysis: Analysis
    data: DataFile
    kept: pd.Index | None = None
    filtered: str = ""
    colour: str | None = None
    machine: Machine = field(default_factory=this_machine)
    on_results: bool = False
    comparison: Comparison | None = None
    seasons: Any = None
    forecast: Any = None

    @cached_property
    def unfiltered(self) -> pd.DataFrame:
        return results_table(self.analysis.outcomes)

    @cached_property
    def table(self) -> pd.DataFrame:
        return self.unfiltered if self.kept is None else self.unfiltered.loc[self.kept]

    @property
    def reading(self) -> str:
        return " ".join(worded(self.analysis.summary, "flags"))

    @property
    def warnings(self) -> tuple[str, ...]:
        return worded(cautions(self.analysis), "flags")

    @property
    def methods(self) -> str:
        made = how_series_were_made(self.analysis.dataset.understood.plan)
        compared = [comparison_sentences.comparison_methods(self.comparison)] if self.comparison else []
        shown, every = len(self.table), len(self.unfiltered)
        part = [f"Results are reported for {shown:,} of the {every:,} series."] if shown < every else []
        return " ".join([*made, methods(self.analysis.outcomes), *part, *compared])

    @property
    def comparison_warnings(self) -> tuple[str, ...]:
        if self.comparison is None:
            return ()
        biased = [comparison_sentences.CHOSEN_BY_RESULTS] if self.on_results else []
        return (*biased, *worded(comparison_sentences.cautions(self.comparison), "flags"))

    @property
    def recipes(self) -> list[Recipe]:
        # Without the filter, a command would make another comparison.
        compared, question = self.comparison, None
        if compared and not self.filtered:
            question = {name: value for name in ("by", "reference") if (value := getattr(compared, name))}
        return recipes(self.analysis.settings, self.data, self.machine, question)

    @property
    def how_to_repeat(self) -> str:
        unfiltered = " They give every series: the filter is no part of them." if self.filtered else ""
        return instruction(self.data, self.machine) + unfiltered
