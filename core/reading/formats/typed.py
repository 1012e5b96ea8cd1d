"""Grids from cells that have types: those of workbooks, R objects and DataFrames. A number stays that number."""

import datetime
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from ...errors import InputError
from .. import limits
from .cells import classify, tidy, without_dust
from .grid import Grid, distinct, in_use

# Larger integers are identifiers, whose last digits a float would lose.
_LARGEST_EXACT = 2**53


class TypedCells:
    """A matrix being filled with cells, each a number, a text or blank."""

    def __init__(self, height: int, width: int) -> None:
        limits.check(height * width, limits.MAX_CELLS, "cells")
        self._numbers = np.full((height, width), np.nan)
        self._codes = np.zeros((height, width), np.int32)
        self._texts = {"": 0}

    def put(self, where: Any, cells: Sequence[Any] | pd.Series) -> None:
        """Put cells in a part of the matrix, given as a NumPy index, row after row."""
        if not isinstance(cells, pd.Series):
            shape = self._codes[where].shape
            self._numbers[where], self._codes[where] = (part.reshape(shape) for part in self._sorted_out(cells))
        elif cells.dtype.kind == "f" or (cells.dtype.kind in "iu" and not (cells.abs() > _LARGEST_EXACT).any()):
            self._numbers[where] = cells.to_numpy(float, na_value=np.nan)
        elif cells.dtype == object:
            self.put(where, cells.tolist())
        else:
            place, levels = pd.factorize(cells)
            numbers, codes = self._sorted_out([*levels, None])
            self._numbers[where], self._codes[where] = numbers[place], codes[place]

    def _sorted_out(self, cells: Sequence[Any]) -> tuple[NDArray[np.float64], NDArray[np.int32]]:
        objects = np.fromiter(cells, object, len(cells))
        others = np.flatnonzero(~np.fromiter(map(float.__instancecheck__, cells), bool, len(cells)))
        plain = [cell if type(cell) is str else _plain(cell) for cell in objects[others].tolist()]
        objects[others] = [np.nan if isinstance(cell, str) else cell for cell in plain]
        codes, texts = np.zeros(len(cells), np.int32), self._texts
        codes[others] = [texts.setdefault(cell, len(texts)) if isinstance(cell, str) else 0 for cell in plain]
        return objects.astype(float), codes

    def grid(self, missing: tuple[str, ...], at_rows: NDArray[np.intp], at_columns: NDArray[np.intp]) -> Grid:
        """`at_rows` and `at_columns` say, from 0, where the matrix's own stood in their sheet."""
        try:
            texts, text_of = distinct(tidy(pa.array(list(self._texts), pa.string())))
        except UnicodeError as error:
            raise InputError("The table holds text that is not valid Unicode. Read it with its encoding.") from error
        typed = ~np.isnan(self._numbers)
        number_of, numbers = pd.factorize(without_dust(self._numbers[typed]) + 0.0)
        cells = classify(texts, missing, numbers)
        codes = _as_numbers(cells.texts, len(texts), cells.point == cells.comma)[text_of][self._codes]
        codes[typed] = number_of + len(texts)
        rows, columns = in_use(codes.max(axis=1, initial=0) > 0, codes.max(axis=0, initial=0) > 0)
        lengths = np.full(at_rows[-1] + 1, at_columns[-1] + 1, np.int32)
        return Grid(codes[np.ix_(rows, columns)], cells, at_rows[rows] + 1, at_columns[columns], lengths, None)


def _as_numbers(texts: pa.Array, count: int, plain: NDArray[np.bool_]) -> NDArray[np.int32]:
    """A code for each of the first `count` texts. The site `7` is one site, typed as text or as a number."""
    codes = np.arange(count, dtype=np.int32)
    if (own := np.flatnonzero(plain[:count])).size and len(texts) > count:
        twin = pc.index_in(texts.take(own), texts[count:]).fill_null(-1).to_numpy()
        codes[own[twin >= 0]] = count + twin[twin >= 0]
    return codes


def _plain(cell: Any) -> float | str:
    if cell is None or cell is pd.NaT or cell is pd.NA:
        return ""
    if isinstance(cell, float | np.floating | Decimal):
        return float(cell)
    if isinstance(cell, int | np.integer) and not isinstance(cell, bool) and abs(int(cell)) <= _LARGEST_EXACT:
        return float(cell)
    if isinstance(cell, datetime.date):
        return cell.isoformat()[:10]
    return str(cell)


def frame_grid(frame: pd.DataFrame, missing: tuple[str, ...]) -> Grid:
    """The column names become row 1. The index is kept if it says more than the order of the rows."""
    counter = frame.index.names == [None] and frame.index.dtype.kind == "i" and not (frame.index >= 1000).all()
    index = pd.DataFrame() if counter else frame.index.set_names([None] * frame.index.nlevels).to_frame(index=False)
    names = [] if counter else list(frame.index.names)
    names += [_joined(name, frame.columns) if isinstance(name, tuple) else name for name in frame.columns]
    cells = TypedCells(len(frame) + 1, len(names))
    cells.put(0, ["" if name == "Unnamed: 0" else name for name in map(_plain, names)])
    for j, (_, column) in enumerate([*index.items(), *frame.items()]):
        cells.put((slice(1, None), j), column)
    return replace(cells.grid(missing, np.arange(len(frame) + 1), np.arange(len(names))), headed=True)


def _joined(parts: tuple[Any, ...], columns: pd.Index) -> str:
    # A pivot table repeats the name of its values above every column.
    if len(parts) > 1 and isinstance(columns, pd.MultiIndex) and columns.levshape[0] == 1:
        parts = parts[1:]
    texts = (part if isinstance(part, str) else str(part).removesuffix(".0") for part in map(_plain, parts))
    return " / ".join(text for text in texts if text not in ("", "nan"))
