"""A project workbook's options, for the keywords that a call leaves out."""

import io
import os
from collections.abc import Mapping, Sequence
from typing import Any

from ..reading import ReadOptions
from ..reading.project import open_project
from .python_sources import readable


def with_saved_keywords(known: Sequence[str], arguments: Sequence[Any], keywords: Mapping[str, Any]) -> dict[str, Any]:
    """`known` are a function's parameters, in their order. Only one whose first is a `source` can open a project."""
    given = dict(zip(known, arguments, strict=False)) | dict(keywords)
    source = given.get("source")
    if isinstance(source, str | os.PathLike | bytes | bytearray | memoryview):
        source = readable(source, ReadOptions())[0]
    elif isinstance(source, io.BufferedIOBase) and not source.closed and source.readable() and source.seekable():
        file, place = source, source.tell()
        file.seek(0)
        source = b"PK" + file.read() if file.read(2) == b"PK" else None
        file.seek(place)
    saved = project.keywords(source, given) if (project := open_project(source)) else {}
    return {name: value for name, value in saved.items() if name in known} | dict(keywords)
