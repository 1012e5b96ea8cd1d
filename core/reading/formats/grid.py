"""A file's cells as a matrix of integers, each pointing to a distinct text."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from ...errors import InputError
from .. import limits
from ..phrases import letter
from .cells import Cells, classify, tidy

_CELLS_AT_ONCE = 200_000
_PREVIEW = (100, 60)

Chunk = tuple[pa.Array, NDArray[np.int32]]
"""The cells of some rows, one after the other, and the number of cells in each row."""


@dataclass(frozen=True)
class Appearance:
    """What a workbook knows beyond its values. Rows count from 1 and columns from 0."""

    hidden_rows: tuple[int, ...] = ()
    merged: tuple[tuple[int, int, int], ...] = ()
    """The column, first row and last row of cells that are merged downwards."""
    uncalculated: bool = False
    """Whether there are formulas without a result."""


@dataclass(frozen=True, eq=False)
class Grid:
    """Empty rows and columns are left out: `rows` (from 1) and `columns` (from 0) say where the others stood.

    `lengths` counts the cells of every row of the file, empty ones too; row r is at `lengths[r - 1]`.
    `separator` is None where cells have types. `headed` says that row 1 is known to hold the names, and the
    other rows the data, as in a DataFrame.
    """

    codes: NDArray[np.int32]
    cells: Cells
    rows: NDArray[np.intp]
    columns: NDArray[np.intp]
    lengths: NDArray[np.int32]
    separator: str | None
    appearance: Appearance = Appearance()
    headed: bool = False

    def preview(self) -> pd.DataFrame:
        corner = self.codes[: _PREVIEW[0], : _PREVIEW[1]]
        return pd.DataFrame(
            np.array(self.cells.strings(corner.ravel()), object).reshape(corner.shape),
            dtype=object,
            index=self.rows[: len(corner)],
            columns=[letter(column) for column in self.columns[: corner.shape[1]]],
        )


def in_chunks(rows: Iterable[Sequence[str]]) -> Iterator[Chunk]:
    """Python's strings are large, so only a chunk of them lives at a time."""
    cells: list[str] = []
    lengths: list[int] = []
    for row in rows:
        cells += row
        lengths.append(len(row))
        if len(cells) + len(lengths) >= _CELLS_AT_ONCE:
            yield pa.array(cells, pa.string()), np.array(lengths, np.int32)
            cells, lengths = [], []
    yield pa.array(cells, pa.string()), np.array(lengths, np.int32)


def build(chunks: Iterable[Chunk], separator: str, missing: tuple[str, ...]) -> Grid:
    vocabularies, parts, size = [pa.array([""])], [], 0
    for cells, lengths in chunks:
        size += int(np.maximum(lengths, 1).sum())
        limits.check(size, limits.MAX_CELLS, "cells")
        encoded = cells.dictionary_encode()
        vocabularies.append(tidy(encoded.dictionary))
        parts.append((encoded.indices.to_numpy(), lengths))
    starts = np.cumsum([len(vocabulary) for vocabulary in vocabularies])
    texts = pa.concat_arrays(vocabularies)
    del vocabularies
    texts, merged = distinct(texts)
    for i, (codes, lengths) in enumerate(parts):
        parts[i] = merged[starts[i] + codes], lengths

    lengths = np.concatenate([n for _, n in parts])
    used_rows, used_columns = np.zeros(len(lengths), bool), np.zeros(lengths.max(initial=0), bool)
    for row, column, _ in _filled(parts):
        used_rows[row] = used_columns[column] = True
    rows, columns = in_use(used_rows, used_columns)
    matrix = np.zeros((rows.size, columns.size), np.int32)
    row_at, column_at = np.cumsum(used_rows) - 1, np.cumsum(used_columns) - 1
    for row, column, codes in _filled(parts):
        matrix[row_at[row], column_at[column]] = codes
    del parts, merged
    pa.default_memory_pool().release_unused()
    cells = classify(texts, missing)
    pa.default_memory_pool().release_unused()
    return Grid(matrix, cells, rows + 1, columns, lengths, separator)


def in_use(used_rows: NDArray[np.bool_], used_columns: NDArray[np.bool_]) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    rows, columns = np.flatnonzero(used_rows), np.flatnonzero(used_columns)
    if not rows.size:
        raise InputError("The file is empty. Save the table again, and check that it holds the data.")
    limits.check(rows.size * columns.size, limits.MAX_CELLS, "cells")
    return rows, columns


def distinct(texts: pa.Array) -> tuple[pa.Array, NDArray[np.int32]]:
    """The distinct texts, beginning with the first, and the place of each text among them.

    Texts are taken in lots by their last character, as one hash table for millions would dwarf the file itself.
    """
    lots = 1 + min(len(texts) // _CELLS_AT_ONCE, 15)
    lot_of = pc.utf8_slice_codeunits(texts, -1).dictionary_encode().indices.to_numpy() % lots
    places, found = np.empty(len(texts), np.int32), list[pa.Array]()
    for lot in range(lots):
        encoded = texts.filter(lot_of == lot).dictionary_encode()
        places[lot_of == lot] = encoded.indices.to_numpy() + sum(map(len, found))
        found.append(encoded.dictionary)
    return pa.concat_arrays(found), places


def _filled(parts: list[tuple[NDArray, NDArray]]) -> Iterator[tuple[NDArray, NDArray, NDArray]]:
    """The row, column and code of each cell that is not blank."""
    first_row = 0
    for codes, lengths in parts:
        filled = np.flatnonzero(codes)
        row = np.repeat(np.arange(len(lengths)), lengths)[filled]
        yield first_row + row, filled - (np.cumsum(lengths) - lengths)[row], codes[filled]
        first_row += len(lengths)
