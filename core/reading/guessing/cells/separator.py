"""What stands between the cells of a text file."""

import math
import re
from collections import Counter
from itertools import islice

import numpy as np

from ....messages import choice
from ...assembly.times import stamp
from ...formats.cells import numbers_of
from ...formats.delimited import ALIGNED, SAMPLE_CHARACTERS, SEP_LINE, lines_of, split
from ...options import CHARACTERS
from ...phrases import quote
from ..draft import Draft
from ..shares import MOST, NEARLY_ALL
from ..vocabulary import own_words

# Tabs and semicolons are seldom anything else, whereas commas and spaces also stand inside names and numbers.
_WEIGHTS = {"tab": 3.0, "semicolon": 3.0, "pipe": 3.0, "comma": 1.5, "space": 1.0}
_LEAST_SHARE_OF_LINES = 0.2
_NEARLY_AS_GOOD = 0.8
_SIGN_INSIDE = re.compile(r'[;|\t"]|,\S|^,|,$')
_LETTERS = re.compile(r"[^\W\d]{3}")
_LONG_TEXT = re.compile(r'[^,;|\t"\d]{200,}')
_SAMPLE_LINES, _LEAST_LINES, _SAMPLE_SIZE = 200, 20, 30_000


def guess_separator(data: bytes, draft: Draft) -> None:
    """`data` is UTF-8."""
    separator: str | None = draft.given.separator
    if stated := SEP_LINE.match(data):
        separator = separator or next(name for name, sign in CHARACTERS.items() if sign == stated[1].decode())
    lines = (line for line in lines_of(data) if line.strip() and not line.lstrip().startswith("# "))
    sample = [_shortened(line.rstrip("\n")) for line in islice(lines, _SAMPLE_LINES)]
    # Long lines have enough cells in fewer of them.
    sample = sample[: max(_LEAST_LINES, int(np.searchsorted(np.cumsum(list(map(len, sample))), _SAMPLE_SIZE)) + 1)]
    separator = separator or _guess(sample, draft)
    draft.decide(separator=ALIGNED if separator == "space" and _is_aligned(sample) else separator)


def _shortened(line: str) -> str:
    return line if len(line) <= SAMPLE_CHARACTERS else _LONG_TEXT.sub("text", line)[:SAMPLE_CHARACTERS]


def _try_split(lines: list[str], manner: str) -> list[list[str]]:
    # Line by line, so that a stray quotation mark spoils one line only.
    return [next(split([line], manner), []) for line in lines]


def _is_aligned(sample: list[str]) -> bool:
    """Whether columns are set apart by runs of spaces, with single spaces inside names."""

    def evenness(manner: str) -> int:
        widths = Counter(len(row) for row in _try_split(sample, manner) if len(row) > 1)
        return max(widths.values(), default=0)

    return evenness(ALIGNED) > evenness("space")


def _guess(sample: list[str], draft: Draft) -> str:
    """The separator that leaves the most digits in cells that are numbers or dates."""
    scores = {}
    for name, weight in _WEIGHTS.items():
        if sum(CHARACTERS[name] in line for line in sample) > _LEAST_SHARE_OF_LINES * len(sample):
            rows = _try_split(sample, name)
            if sum(len(row) > 1 for row in rows) > _LEAST_SHARE_OF_LINES * len(sample):
                scores[name] = (weight * (1 + _has_header(rows)), _digits_in_numbers(rows))
    best = max(scores, key=lambda name: math.prod(scores[name]), default="none")
    wordless = sum(not _LETTERS.search(line) for line in sample) > len(sample) / 2
    if (
        wordless
        and best in ("comma", "space")
        and _digits_in_numbers(_try_split(sample, "none")) >= _NEARLY_AS_GOOD * scores[best][1] > 0
    ):
        verdict = _has_columns(_try_split(sample, best), best)
        if verdict is None:
            draft.ask(
                "separator",
                f"Lines such as {quote(sample[-1])} were each read as one number.",
                "Does each line hold two numbers?",
                choice("Read them as two", separator=best),
                choice("Read them as one", separator="none"),
            )
        return best if verdict else "none"
    return best


def _has_header(rows: list[list[str]]) -> bool:
    """Whether some line of words has as many cells as most lines."""
    width = Counter(map(len, rows)).most_common(1)[0][0]
    return width > 1 and any(len(row) == width and not any(map(str.isdigit, "".join(row))) for row in rows)


def _digits_in_numbers(rows: list[list[str]]) -> int:
    uses = Counter(cell.strip() for row in rows for cell in row)
    texts = list(uses)
    return sum(
        uses[text] * sum(map(str.isdigit, text))
        for text, is_number in zip(texts, np.isfinite(numbers_of(texts)), strict=True)
        if is_number
        or ((found := stamp(text)) and (found.month or not own_words(found.affix)) and not _SIGN_INSIDE.search(text))
    )


def _has_columns(rows: list[list[str]], separator: str) -> bool | None:
    """Whether lines such as `1990,12` are two cells, or one number with a mark in it. None if nothing tells."""
    data = [row for row in rows if row and row[0].lstrip("-").isdecimal()]
    if not data or sum(len(row) > 1 for row in data) < NEARLY_ALL * len(data):
        return False
    steps = np.diff(np.unique([float(row[0][:15]) for row in data]))
    if steps.size == len(data) - 1 > 1 and np.mean(steps == steps.min()) > MOST:
        return True
    header = rows[: rows.index(data[0])][-1:]
    if header:
        return separator == "comma" and len(header[0]) > 1
    tails = [row[1] for row in data if len(row) > 1]
    if any(len(tail) > 1 and tail[0] == "0" for tail in tails):
        return False
    # Decimals either all have the same length, or have lost their final zeros.
    return True if len(set(map(len, tails))) > 1 and any(tail.endswith("0") for tail in tails) else None
