"""From a path, bytes or a DataFrame to its sheets. A format is known by its first bytes, never by the file's name."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NoReturn, TypeAlias

import pandas as pd

from ...errors import InputError
from .. import limits
from ..phrases import SAVE_AS
from .archives import ZIP_START, Budget, decompressed, is_archive, members, workbook_size
from .r_objects import OBJECT_STARTS, WORKSPACE_STARTS, r_sheets
from .sheet import Sheet
from .typed import frame_grid
from .workbook import workbook_sheets

Source: TypeAlias = bytes | str | Path | pd.DataFrame

_OLD_OFFICE_START = b"\xd0\xcf\x11\xe0"
_DEEPEST_PACKING = 4
_OTHER_FORMATS = {b"%PDF-": "a PDF document", b"SQLite format": "a database", b"PAR1": "in the Parquet format"}


def open_source(source: Source) -> list[Sheet]:
    if isinstance(source, pd.DataFrame):
        return [Sheet("", partial(frame_grid, source))]
    sheets = _sheets(load(source), Budget(), _DEEPEST_PACKING)
    if not sheets:
        raise InputError(f"The file holds no table. {SAVE_AS}")
    return sheets


def _sheets(data: bytes, budget: Budget, depth: int) -> list[Sheet]:
    if not depth:
        raise InputError("The file is packed too many times over. Unpack it, and read the table itself.")
    if (plain := decompressed(data, budget)) is not None:
        return _sheets(plain, budget, depth - 1)
    if data.startswith(_OLD_OFFICE_START):
        return workbook_sheets(data)
    if data.startswith(ZIP_START) and (size := workbook_size(data)) is not None:
        budget.spend(size)
        return workbook_sheets(data)
    if is_archive(data):
        return [sheet for name, own in members(data, budget).items() for sheet in _member(name, own, budget, depth - 1)]
    if data.startswith(WORKSPACE_STARTS + OBJECT_STARTS):
        return r_sheets(data)
    for start, what in _OTHER_FORMATS.items():
        if data.startswith(start):
            raise InputError(f"The file is {what}, which cannot be read. {SAVE_AS}")
    return [Sheet("", lambda missing: data)]


def _member(name: str, data: bytes, budget: Budget, depth: int) -> list[Sheet]:
    """A member that cannot be read is refused only if it is chosen."""
    try:
        sheets = _sheets(data, budget, depth)
    except limits.TooLarge:
        raise
    except InputError as error:
        return [Sheet(name, partial(_refuse, str(error)), visible=False)]
    return [replace(sheet, name=f"{name}/{sheet.name}" if len(sheets) > 1 else name) for sheet in sheets]


def _refuse(reason: str, missing: tuple[str, ...]) -> NoReturn:
    raise InputError(reason)


def load(source: bytes | str | Path) -> bytes:
    if isinstance(source, bytes):
        data = source
    elif isinstance(source, str | Path):
        try:
            limits.check_bytes(Path(source).stat().st_size, limits.MAX_FILE_BYTES)
            with Path(source).open("rb") as file:
                # A pipe has no size to check beforehand.
                data = file.read() if Path(source).is_file() else file.read(limits.MAX_FILE_BYTES + 1)
        except InputError:
            raise
        except (OSError, ValueError) as error:
            reason = getattr(error, "strerror", None) or error
            raise InputError(f'Cannot open "{source}": {reason}. Check the name and the folder.') from None
    else:
        raise InputError(f"Cannot read a {type(source).__name__}. Give the path of a file, or a pandas DataFrame.")
    limits.check_bytes(len(data), limits.MAX_FILE_BYTES)
    return data
