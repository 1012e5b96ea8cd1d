"""Text files: decoding them, and splitting their lines into cells."""

import codecs
import csv
import io
import re
from collections.abc import Iterable, Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ...errors import InputError
from .. import limits
from ..options import CHARACTERS
from ..phrases import SAVE_AS, quote
from ..refusal import refusal
from .grid import Chunk, Grid, build, in_chunks

ALIGNED = "aligned"
"""Columns set apart by runs of spaces, with single spaces inside names."""
MIXED = "utf-8 and windows-1252"
"""UTF-8 with stray letters from Windows."""
SEP_LINE = re.compile(rb'"?sep=([,;\t| ])"?[,;\t ]*(?=[\r\n])', re.IGNORECASE)
STRAY_BYTE = re.compile("[\udc80-\udcff]")
SAMPLE_CHARACTERS = 4000

_BYTES_AT_ONCE = 1 << 20
_LONGEST_CELL = 1 << 25
_HEAD = 1 << 16
_WIDE_GAP = re.compile(r"\s{2,}|\t")
_DOCUMENT = re.compile(
    r'\s*(%PDF-|SQLite format|PAR1|<(\?xml|!doctype|html|table)|\{\s*"|\[\s*[{\[]|\{\\rtf)', re.IGNORECASE
)
_CONTROL = re.compile("[\x01-\x08\x0e-\x19\x1c-\x1f]")
_MOST_CONTROL_SHARE = 0.02


def to_utf8(data: bytes, encoding: str, strict: bool) -> bytes:
    """Unless `strict`, a byte that the encoding lacks becomes a question mark in a name."""
    if encoding != "utf-8" or not data.isascii():
        data = _decode(data, encoding, strict).lstrip("\ufeff").encode(errors="replace")
    head = data[:_HEAD].decode(errors="ignore")
    if len(_CONTROL.findall(head)) > _MOST_CONTROL_SHARE * len(head) + 1 or _DOCUMENT.match(head):
        raise InputError(f"The file is not a table that can be read: a PDF, a web page or JSON, perhaps. {SAVE_AS}")
    # Fixed-width exports pad with NUL, DOS ends a file with Ctrl-Z, and Windows programs can double the CR.
    return data.replace(b"\0", b"").rstrip(b"\x1a").replace(b"\r\r\n", b"\n")


def _decode(data: bytes, name: str, strict: bool) -> str:
    if name == MIXED:
        text = data.decode(errors="surrogateescape")
        return STRAY_BYTE.sub(lambda stray: bytes([ord(stray[0]) - 0xDC00]).decode("cp1252", "replace"), text)
    try:
        codec = "cp932" if codecs.lookup(name).name == "shift_jis" else name
        return data.decode(codec, "strict" if strict else "replace")
    except (LookupError, ValueError) as error:
        raise refusal(f"The file cannot be read as {quote(name)} text. Save it as CSV UTF-8.", "encoding") from error


def text_grid(data: bytes, manner: str, missing: tuple[str, ...]) -> Grid:
    """`data` is UTF-8, and `manner` the name of a separator, or ALIGNED."""
    if stated := SEP_LINE.match(data):
        # The line stays, empty, so that rows keep their numbers.
        data = data[stated.end() :]
    separator = "space" if manner == ALIGNED else manner
    # Counting is quick, and splitting a file that is far too large is not.
    limits.check(_count(data, separator), limits.MAX_CELLS, "cells")
    if separator not in ("space", "none") and b'"' not in data:
        return build(_unquoted_chunks(data, CHARACTERS[separator]), separator, missing)
    return build(in_chunks(_checked(split(lines_of(data), manner), separator)), separator, missing)


def _count(data: bytes, separator: str) -> int:
    """Roughly the number of cells. Spaces may be mere padding, so there the words are counted."""
    lines = data.count(b"\n") or data.count(b"\r")
    if separator != "space":
        return lines + (0 if separator == "none" else data.count(CHARACTERS[separator].encode()))
    signs = np.frombuffer(data, np.uint8)
    blanks = (signs[first : first + _BYTES_AT_ONCE + 1] <= ord(" ") for first in range(0, len(data), _BYTES_AT_ONCE))
    return max(lines, sum(int(np.count_nonzero(blank[:-1] > blank[1:])) for blank in blanks))


def _unquoted_chunks(data: bytes, sign: str) -> Iterator[Chunk]:
    """Without quotation marks every separator separates, and Arrow splits the lines much faster than Python."""
    data, start = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n"), 0
    while start < len(data):
        end = data.find(b"\n", start + _BYTES_AT_ONCE) + 1 or len(data)
        lines = pc.split_pattern(pa.array([data[start:end].removesuffix(b"\n").decode()]), "\n").flatten()
        rows, start = pc.split_pattern(lines, sign), end
        yield rows.flatten(), rows.value_lengths().to_numpy()
    yield from in_chunks([])


def lines_of(data: bytes) -> Iterator[str]:
    return io.TextIOWrapper(io.BytesIO(data), encoding="utf-8", newline=None)


def split(lines: Iterable[str], manner: str) -> Iterator[list[str]]:
    if manner == "none":
        return ([line.strip().strip('"')] for line in lines)
    if manner == ALIGNED:
        return ([cell.strip('"') for cell in _WIDE_GAP.split(line.strip())] for line in lines)
    if manner == "space":
        lines = (line.replace("\t", " ").strip() + "\n" for line in lines)
    # A quotation mark in a comment opens nothing.
    lines = (line.replace('"', "'") if line[:2] == "# " else line for line in lines)
    # This limit belongs to the process, so it is only ever raised. A long cell is shortened later.
    csv.field_size_limit(max(csv.field_size_limit(), _LONGEST_CELL))
    return csv.reader(lines, delimiter=CHARACTERS[manner], skipinitialspace=True)


def _checked(rows: Iterator[list[str]], separator: str) -> Iterator[list[str]]:
    """The rows, unless a stray quotation mark has swallowed some of them into one cell."""
    sign = re.escape(CHARACTERS.get(separator, ","))
    swallowed = re.compile(rf"\n(\d[\d.]*{sign}[^\n]*|[^\n]*{sign} ?-?\d[\d.]*({sign}[^\n]*)?)\n")
    number = lines_read = 0
    try:
        for number, row in enumerate(rows, start=1):
            lines_read += 1
            if getattr(rows, "line_num", lines_read) > lines_read:
                lines_read = rows.line_num  # type: ignore[attr-defined]
                if any(_holds_rows(cell, swallowed, separator) for cell in row):
                    raise _open_quote(number)
            yield row
    except csv.Error as error:
        raise _open_quote(number + 1) from error


def _holds_rows(cell: str, swallowed: re.Pattern[str], separator: str) -> bool:
    if separator == "space":
        return cell.count("\n") > 2
    return bool(swallowed.search(cell[:SAMPLE_CHARACTERS] + "\n"))


def _open_quote(row: int) -> InputError:
    return InputError(f'Row {row} has a quotation mark (") that is not closed, or an immense cell. Correct that row.')
