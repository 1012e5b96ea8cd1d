"""R's .rds and .RData files: their data frames, matrices, time series and vectors, also those inside lists."""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from ...errors import InputError
from .. import limits
from ..phrases import quote
from ..refusal import on_damage
from .grid import Grid
from .r_stream import INTEGER, LIST, LOGICAL, NA_INTEGER, REAL, STRINGS, RObject, RStream
from .sheet import Sheet
from .typed import frame_grid

WORKSPACE_STARTS = tuple(f"RD{kind}{version}".encode() for kind in "XAB" for version in "23")
OBJECT_STARTS = (b"X\n\0\0\0", b"B\n\2\0\0\0", b"B\n\3\0\0\0", b"A\n2\n", b"A\n3\n", b"A\r\n2\r\n", b"A\r\n3\r\n")
# Classes whose numbers mean what they say. Any other may keep its own code in them, as integer64 does.
_PLAIN = {"AsIs", "array", "difftime", "haven_labelled", "integer", "labelled", "matrix", "numeric", "table"}
_PLAIN |= {"ITime", "times", "ts", "units", "yearmon", "yearqtr", "zoo", "avector"}
_DEEPEST_LIST = 3
_SECONDS_A_DAY = 86_400
_REMEDY = 'In R, save the table with write.csv(x, "table.csv").'


def r_sheets(data: bytes) -> list[Sheet]:
    """`data` is unpacked already."""
    workspace = data.startswith(WORKSPACE_STARTS)
    with on_damage(f"The R file is damaged, or holds an object that only R can read. {_REMEDY}"):
        top = RStream(data.partition(b"\n")[2] if workspace else data).read()
        objects = dict(top.value) if workspace else {"": top}
        found = [table for name, one in objects.items() for table in _tables(name, one, _DEEPEST_LIST)]
    if not found:
        raise InputError(f"The R file holds no data frame, matrix or time series. {_REMEDY}")
    # A bare vector beside tables is seldom the data.
    return [Sheet(name, partial(_grid, name, one), bool(one.attributes)) for name, one in found]


def _grid(name: str, one: RObject, missing: tuple[str, ...]) -> Grid:
    parts = one.value if one.kind == LIST else [one]
    limits.check(sum(len(part.value) for part in parts), limits.MAX_CELLS, "cells")
    with on_damage(f"The R object cannot be read as a table. {_REMEDY}"):
        frame = _frame(name.rpartition("$")[2] or "x", one)
    return frame_grid(frame, missing)


def _tables(name: str, one: RObject, depth: int) -> Iterator[tuple[str, RObject]]:
    classes = _texts(one, "class")
    if "data.frame" in classes:
        yield name, one
    elif one.kind in (INTEGER, REAL, STRINGS) and len(one.value) > 1 and "factor" not in classes and name[:1] != ".":
        dimensions = len(_numbers(one, "dim"))
        if dimensions == 2 or (dimensions < 2 and one.kind != STRINGS):
            yield name, one
    elif one.kind == LIST and depth and classes in ([], ["list"]):
        names = _texts(one, "names") or [""] * len(one.value)
        for i, (own, part) in enumerate(zip(names, one.value, strict=True), start=1):
            yield from _tables(f"{name}${own or i}".lstrip("$"), part, depth - 1)


def _frame(name: str, one: RObject) -> pd.DataFrame:
    facts = one.attributes
    if "data.frame" in _texts(one, "class"):
        parts = [
            _frame(own, part).reset_index(drop=True).add_prefix(f"{own}.")
            if "dim" in part.attributes
            else _column(own, part).to_frame(own)
            for own, part in zip(_texts(one, "names"), one.value, strict=True)
            if part.kind in (INTEGER, REAL, LOGICAL, STRINGS)
        ]
        frame, row_names = pd.concat(parts, axis=1), _texts(one, "row.names")
    else:
        values = _column(name, one).to_numpy()
        shape = _numbers(one, "dim")
        width = int(shape[1]) if len(shape) == 2 else 1
        sides = [_strings(side) for side in facts["dimnames"].value] if "dimnames" in facts else [_texts(one, "names")]
        row_names, names = [*sides, []][:2]
        unnamed = [name] if width == 1 else [f"V{j + 1}" for j in range(width)]
        frame = pd.DataFrame(values.reshape(width, -1).T, columns=names or unnamed)
    if "tsp" in facts:
        start, _, frequency = _numbers(one, "tsp")
        frame.index = pd.Index(start + np.arange(len(frame)) / frequency, name="time")
    elif "index" in facts:
        frame.index = pd.Index(_column("time", facts["index"]), name="time")
    elif row_names:
        frame.index = pd.Index(row_names)
    return frame


def _column(name: str, one: RObject) -> pd.Series:
    if one.kind == STRINGS:
        return pd.Series(one.value, dtype="str")
    classes = _texts(one, "class")
    if "integer64" in classes:
        whole = one.value.astype(float).view(np.int64)
        return pd.Series(whole, dtype="Int64").mask(whole == np.iinfo(np.int64).min)
    numbers = _floats(one)
    if "factor" in classes:
        levels = np.array([None, *_texts(one, "levels")], object)
        return pd.Series(levels[np.nan_to_num(numbers).astype(int)], dtype="str")
    if "Date" in classes or "POSIXct" in classes:
        days = numbers / (1 if "Date" in classes else _SECONDS_A_DAY)
        dates = pd.Series(np.floor(days * _SECONDS_A_DAY).astype("datetime64[s]"))
        if "POSIXct" in classes and (zone := "".join(_texts(one, "tzone")[:1])):
            # Midnight on 1 January in Oslo is still the old year in Greenwich.
            with suppress(KeyError, ValueError):
                dates = dates.dt.tz_localize("UTC").dt.tz_convert(zone)
        return dates.dt.strftime("%Y-%m-%d")
    if classes and not _PLAIN.intersection(classes):
        raise InputError(f"{quote(name)} is of the R class {quote(classes[0])}, which cannot be read. {_REMEDY}")
    return pd.Series(numbers).map({0: "FALSE", 1: "TRUE"}) if one.kind == LOGICAL else pd.Series(numbers)


def _strings(one: RObject) -> list[Any]:
    return one.value if one.kind == STRINGS else []


def _floats(one: RObject) -> np.ndarray:
    """R's NA is a kind of NaN that makes NumPy warn in any arithmetic."""
    absent = np.isnan(one.value) if one.kind == REAL else one.value == NA_INTEGER
    return np.where(absent, np.nan, one.value)


def _texts(one: RObject, attribute: str) -> list[Any]:
    return _strings(one.attributes[attribute]) if attribute in one.attributes else []


def _numbers(one: RObject, attribute: str) -> np.ndarray:
    return _floats(one.attributes[attribute]) if attribute in one.attributes else np.empty(0)
