"""Which series a reader has narrowed the results to."""

from dataclasses import dataclass

import pandas as pd

from .selection import categories, changed_regime

RESULT_COLUMNS = ("regulation", "cycle", "regime_correct")
"""The results that series can be filtered and coloured by, beside their attributes and their length."""


@dataclass(frozen=True)
class Filter:
    """Conditions on columns of the results table. A row is kept if it meets them all."""

    among: tuple[tuple[str, tuple[str, ...]], ...] = ()  # a column, and the categories to keep
    between: tuple[tuple[str, float, float], ...] = ()  # a column, and the least and greatest value to keep
    changed: bool = False  # only series whose regime the correction changed

    def __bool__(self) -> bool:
        return bool(self.among or self.between or self.changed)

    @property
    def on_results(self) -> bool:
        """Whether series are kept for how they came out, which biases any mean of them."""
        return self.changed or any(name in RESULT_COLUMNS for name, _ in self.among)

    def apply(self, table: pd.DataFrame) -> pd.DataFrame:
        """The rows kept, under their own index. A row with no value is in no range."""
        for name, wanted in self.among:
            table = table[categories(table[name]).isin(wanted)]
        for name, low, high in self.between:
            table = table[table[name].between(low, high).fillna(False)]
        return changed_regime(table) if self.changed else table
