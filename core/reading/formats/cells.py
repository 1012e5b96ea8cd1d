"""What each distinct cell text is: blank, missing, a number or text. Arrow does this for all of them at once."""

import re
import unicodedata
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from .. import limits
from ..phrases import clipped

BLANK, MISSING, NUMBER, TEXT = range(4)
MISSING_CODES = ("NA", "N/A", "NaN", "NULL", "None", "<NA>", "#N/A", "-", "--", "–", "—", "−", ".", "..", "...", "…")

_TEXTS_AT_ONCE = 250_000
# No count is this large, and sums of squares must not overflow.
_LARGEST = 1e100
_DUST, _LARGEST_COUNT = 1e-14, 1e9
_INVISIBLE = re.compile("\x1b\\[[0-9;]*m|[\x00-\x08\x0e-\x1f\x7f\u200b\u200e\u200f\ufeff]")
_BREAK = re.compile(r"[\t\n\r\v\f]+|[\xa0\u2009\u202f]")
_TO_ASCII = {
    "[−–‒﹣－]": "-",
    "[\u00a0\u2009\u202f'’]": " ",
    "．": ".",
    **{chr(ord("０") + digit): str(digit) for digit in range(10)},
}


@dataclass(frozen=True, eq=False)
class Cells:
    """Arrays with an entry per distinct text; entry 0 is the blank cell.

    `point` and `comma` are the number under each decimal mark, or NaN. `coded` marks numbers that the user
    declared missing: they stay numbers where they are a site's name or a time.
    """

    texts: pa.Array
    kind: NDArray[np.uint8]
    point: NDArray[np.float64]
    comma: NDArray[np.float64]
    percent: NDArray[np.bool_]
    coded: NDArray[np.bool_]

    def text(self, code: int | np.integer) -> str:
        return self.texts[int(code)].as_py()

    def strings(self, codes: NDArray[np.integer]) -> list[str]:
        return self.texts.take(codes).to_pylist()

    def number(self, codes: NDArray[np.integer]) -> NDArray[np.float64]:
        """The number under either mark, for uses in which the rare doubt between them does not matter."""
        values = self.point[codes]
        return np.where(np.isnan(values), self.comma[codes], values)


def flags(mask: pa.Array) -> NDArray[np.bool_]:
    return mask.to_numpy(zero_copy_only=False)


def tidy(texts: pa.Array) -> pa.Array:
    """Trimmed, on one line, with plain spaces and accents composed, so that texts which look the same are the same."""
    odd = pc.or_(pc.invert(pc.ascii_is_printable(texts)), pc.greater(pc.binary_length(texts), limits.MAX_CELL_LENGTH))
    if pc.any(odd).as_py():
        cleaned = [
            clipped(
                unicodedata.normalize("NFC", _BREAK.sub(" ", _INVISIBLE.sub("", text))).strip(), limits.MAX_CELL_LENGTH
            )
            for text in texts.filter(odd).to_pylist()
        ]
        texts = pc.replace_with_mask(texts, odd, pa.array(cleaned, texts.type))
    return pc.utf8_trim_whitespace(texts)


def classify(texts: pa.Array, missing: tuple[str, ...], typed: NDArray[np.float64] | None = None) -> Cells:
    """`typed` are cells that came as numbers. They follow the texts, and no decimal mark can change them."""
    point, comma = numbers(texts)
    if typed is not None:
        usable = np.where(np.abs(typed) <= _LARGEST, typed, np.nan)
        point, comma = np.concatenate([point, usable]), np.concatenate([comma, usable])
        texts = pa.concat_arrays([texts, _spelled(typed)])
    own = tidy(pa.array([code.encode(errors="replace") for code in missing], pa.binary()).cast(pa.string()))
    codes = pa.concat_arrays([pa.array(MISSING_CODES), own])
    kind = np.full(len(texts), TEXT, np.uint8)
    kind[flags(pc.is_in(pc.utf8_lower(texts), pc.utf8_lower(codes)))] = MISSING
    kind[np.isfinite(point) | np.isfinite(comma)] = NUMBER
    kind[0] = BLANK
    own_point, own_comma = numbers(own)
    own_numbers = np.where(np.isnan(own_point), own_comma, own_point)
    coded = np.isin(point, own_numbers) | np.isin(comma, own_numbers)
    return Cells(texts, kind, point, comma, flags(pc.ends_with(texts, "%")), coded)


def _spelled(typed: NDArray[np.float64]) -> pa.Array:
    """Numbers as they would be typed, for where they are names."""
    whole = (np.abs(typed) < 2**53) & (typed == np.round(typed))
    as_whole = pa.array(np.where(whole, typed, 0).astype(np.int64)).cast(pa.string())
    return pc.if_else(whole, as_whole, pa.array(typed).cast(pa.string()))


def numbers(texts: pa.Array) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Each text as a number with a decimal point, and with a decimal comma; NaN where it is not one."""
    # Nearly every cell is ASCII without an apostrophe, and is spared these passes.
    odd = pc.or_(pc.invert(pc.string_is_ascii(texts)), pc.match_substring(texts, "'"))
    if pc.any(odd).as_py():
        plain = texts.filter(odd)
        for pattern, replacement in _TO_ASCII.items():
            plain = pc.replace_substring_regex(plain, pattern, replacement)
        texts = pc.replace_with_mask(texts, odd, plain)
    point, comma = np.empty((2, len(texts)))
    for first in range(0, len(texts), _TEXTS_AT_ONCE):
        some = slice(first, first + _TEXTS_AT_ONCE)
        point[some], comma[some] = _numbers(texts[some], ".", ","), _numbers(texts[some], ",", ".")
    return point, comma


def _numbers(texts: pa.Array, mark: str, thousands: str) -> NDArray[np.float64]:
    grouped = rf"[1-9]\d{{0,2}}(([{thousands}]\d\d)*([{thousands}]\d{{3}})+|( \d{{3}})+)([{mark}]\d*)?"
    pattern = rf"^[+-]?((\d+[{mark}]?\d*|[{mark}]\d+)([eE][+-]?\d{{1,3}})?|{grouped})( ?%)?$"
    valid = pc.match_substring_regex(texts, pattern)
    digits = pc.ascii_trim(texts.filter(valid), "+%")
    for old, new in ((thousands, ""), (" ", ""), (",", ".")):
        digits = pc.replace_substring(digits, old, new)
    values = np.full(len(texts), np.nan)
    values[flags(valid)] = pc.cast(digits, pa.float64()).to_numpy()
    values[np.abs(values) > _LARGEST] = np.nan
    return without_dust(values)


def without_dust(values: NDArray[np.float64]) -> NDArray[np.float64]:
    """A spreadsheet makes 0.07 × 100 into 7.000000000000001 and shows 7, which is still a whole count."""
    whole = np.round(np.clip(values, -_LARGEST_COUNT, _LARGEST_COUNT))
    return np.where(np.abs(values - whole) < _DUST * np.abs(whole), whole, values)


def numbers_of(texts: list[str]) -> NDArray[np.float64]:
    """A few texts as numbers under either mark."""
    point, comma = numbers(pa.array(texts, pa.string()))
    return np.where(np.isnan(point), comma, point)
