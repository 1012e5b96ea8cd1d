"""The series that the visitor has selected, whether by a click, in the table or from the list."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd
import streamlit as st

from ..visitor.kept import Kept


@dataclass(frozen=True, eq=False)
class Picks:
    """Rows of `table`, which has at least one. The URL keeps them by name, under `key`.

    Until the visitor selects or clears, the first fitted series is selected.
    """

    table: pd.DataFrame
    key: str = "series"

    @property
    def _choice(self) -> Kept[tuple[str, ...] | None]:
        return Kept(self.key, None, tuple[str, ...] | None, abridged=True)

    @cached_property
    def _names(self) -> dict[int, str]:
        """Numbered, if some are alike."""
        names = dict(zip(self.table.index.tolist(), self.table["series"].tolist(), strict=True))
        return names if self.table["series"].is_unique else {row: f"{row + 1}. {name}" for row, name in names.items()}

    @cached_property
    def _rows_named(self) -> dict[str, int]:
        return {name: row for row, name in self._names.items()}

    @cached_property
    def _first(self) -> int:
        return int((self.table["status"] == "ok").idxmax())

    @property
    def rows(self) -> tuple[int, ...]:
        """Empty only when the selection has been cleared."""
        names = self._choice.value
        if names == ():
            return ()
        return tuple(self._rows_named[name] for name in names or () if name in self._rows_named) or (self._first,)

    @property
    def latest(self) -> int:
        """For a page that must show one series, so never none."""
        return (self.rows or (self._first,))[-1]

    def set(self, *rows: int) -> None:
        self._choice.set(tuple(self._names[row] for row in dict.fromkeys(map(int, rows))))

    def step(self, by: int) -> None:
        rows = list(self._names)
        self.set(rows[(rows.index(self.latest) + by) % len(rows)])

    def chooser(self, clearable: bool = False) -> None:
        """A list of the series that shows the latest pick."""
        key = f"{self.key}_list"
        st.session_state[key] = None if clearable and not self.rows else self.latest
        st.selectbox(
            "Series",
            list(self._names),
            None if clearable else 0,
            format_func=self._names.__getitem__,
            key=key,
            on_change=lambda: self.set(*{st.session_state[key]} - {None}),
            placeholder="Select a series",
            label_visibility="collapsed",
        )
