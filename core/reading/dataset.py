"""What reading a file gives: its series, and an account of how they were found."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray

from ..errors import InputError
from ..messages import Message
from ..series import Series
from .formats.sources import Source
from .options import ReadOptions
from .plan import Plan, Role

_FIRST_VALUES = 4


@dataclass(frozen=True, eq=False)
class ColumnView:
    """A column at a glance: its `first` distinct cells, and `numbers` from its first rows (none if it holds words).

    `variable` is the name under which its logs are set, or "" if it holds no values.
    """

    name: str
    role: Role
    variable: str
    first: tuple[str, ...]
    numbers: NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Understanding:
    """The reader's view of a file, as far as it got.

    `preview` is the top left corner of the file as text, indexed by row number and letter. `levels` holds the texts
    of each column that has few enough to choose from. `texts` and `numbers` are a sample of the table's rows,
    column by column.
    """

    plan: Plan = field(default_factory=Plan)
    sheets: tuple[str, ...] = ()
    preview: pd.DataFrame = field(default_factory=pd.DataFrame)
    levels: dict[str, tuple[str, ...]] = field(default_factory=dict)
    texts: pa.Array = field(default_factory=lambda: pa.array([], pa.string()))
    numbers: NDArray[np.float64] = field(default_factory=lambda: np.empty((0, 0)))

    def views(self, columns: Iterable[int] | None = None) -> list[ColumnView]:
        """Of these columns of the Plan, or of all. Ask only for those that are shown."""
        plan, size, views = self.plan, self.numbers.shape[1], []
        variables = {one.column: one.variable for one in plan.measures}
        for j in range(len(plan.columns)) if columns is None else columns:
            first = tuple(dict.fromkeys(filter(None, self.texts.slice(j * size, size).to_pylist())))[:_FIRST_VALUES]
            numbers = self.numbers[j] if size and np.isfinite(self.numbers[j]).any() else np.empty(0)
            views.append(ColumnView(plan.columns[j].name, plan.roles[j], variables.get(j, ""), first, numbers))
        return views


class ReadError(InputError):
    """A file that could not be read, with what was understood of it, so that the guesses can be changed."""

    def __init__(self, message: Message | str, understood: Understanding | None = None) -> None:
        super().__init__(message)
        self.understood = understood or Understanding()


@dataclass(frozen=True, eq=False)
class Dataset:
    """Every series of a file, untransformed. Row i of `attributes` describes `series[i]`.

    `kin[i]` is the same number for series that the file presents as one kind of quantity; only those may share a
    scale. `stated` gives the transform and offset of series for which the file states them.
    """

    series: tuple[Series, ...]
    attributes: pd.DataFrame
    summary: tuple[Message, ...] = ()
    warnings: tuple[Message, ...] = ()
    understood: Understanding = field(default_factory=Understanding)
    variables: tuple[str, ...] = ()
    """For each series, the name of its column of values."""
    kin: tuple[int, ...] = ()
    stated: dict[int, tuple[str, float]] = field(default_factory=dict)
    source: Source | None = None
    options: ReadOptions = field(default_factory=ReadOptions)
    """What was read, and how: a column that is unused here may be wanted as a covariate."""
