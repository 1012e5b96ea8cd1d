"""Compressed files and archives. Nothing is unpacked beyond the limit, whatever size it declares."""

import bz2
import gzip
import io
import lzma
import re
import tarfile
import zipfile
from collections.abc import Callable
from typing import Any

from .. import limits
from ..refusal import on_damage

ZIP_START = b"PK\x03\x04"
_COMPRESSED: dict[bytes, Callable[[io.BytesIO], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9](1AY&SY|\x17rE8P)": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}
_DAMAGED = "The file is damaged or incomplete, or has a password. Open or unpack it, and save the table as CSV."
_TAR_SIGN = slice(257, 262)
_WORKBOOK_PART = re.compile(r"(\w+/)?workbook\.(xml|bin)|content\.xml")
_LITTER = re.compile(
    r"(^|/)(\.[^/.]|__MACOSX/|~\$|readme(\.txt)?$)|/$|\.(xml|html?|json|pdf|png|jpe?g|docx?|r|py|md)$", re.IGNORECASE
)


class Budget:
    """The bytes that one file may still unpack, over all its levels of packing."""

    def __init__(self) -> None:
        self.left = limits.MAX_UNPACKED_BYTES

    def spend(self, size: int) -> None:
        self.left -= size
        limits.check_bytes(limits.MAX_UNPACKED_BYTES - self.left, limits.MAX_UNPACKED_BYTES, "The file, once unpacked,")


def decompressed(data: bytes, budget: Budget) -> bytes | None:
    """None unless the data are gzip, bzip2 or xz."""
    for start, opener in _COMPRESSED.items():
        if re.match(start, data):
            with on_damage(_DAMAGED), opener(io.BytesIO(data)) as stream:
                out = io.BytesIO()
                while piece := stream.read(limits.MEGABYTE):
                    budget.spend(len(piece))
                    out.write(piece)
            return out.getvalue()
    return None


def workbook_size(data: bytes) -> int | None:
    """The unpacked size of a zip file that is a workbook; None for any other."""
    with on_damage(_DAMAGED), zipfile.ZipFile(io.BytesIO(data)) as archive:
        if not any(map(_WORKBOOK_PART.fullmatch, archive.namelist())):
            return None
        size = sum(entry.file_size for entry in archive.infolist())
        # Calamine would unpack past a size that is declared falsely, which this finds.
        if size <= limits.MAX_UNPACKED_BYTES and archive.testzip():
            raise zipfile.BadZipFile
        return size


def is_archive(data: bytes) -> bool:
    return data.startswith(ZIP_START) or data[_TAR_SIGN] == b"ustar"


def members(data: bytes, budget: Budget) -> dict[str, bytes]:
    """The files of a zip or tar archive that could hold a table."""
    with on_damage(_DAMAGED):
        if not data.startswith(ZIP_START):
            with tarfile.open(fileobj=io.BytesIO(data)) as tar:
                files = [entry for entry in tar if entry.isfile() and not _LITTER.search(entry.name)]
                budget.spend(sum(entry.size for entry in files if entry.issparse()))
                return {entry.name: file.read() for entry in files if (file := tar.extractfile(entry))}
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            entries = [entry for entry in archive.infolist() if not _LITTER.search(entry.filename)]
            budget.spend(sum(entry.file_size for entry in entries))
            return {entry.filename: archive.open(entry).read(entry.file_size) for entry in entries}
