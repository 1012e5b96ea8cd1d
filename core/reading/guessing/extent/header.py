"""Finding the row of column names among titles, comments, units and data."""

import re

import numpy as np
import pyarrow.compute as pc
from numpy.typing import NDArray

from ...assembly.times import are_years, stamp
from ...formats.cells import NUMBER, TEXT, flags
from ...formats.grid import Grid
from ...refusal import refusal
from .. import vocabulary
from ..shares import MOST
from ..time.spelling import is_regular, mostly_years, plain_times

_WINDOW = 300
_LONGEST_PREAMBLE = 10
_UNIT = re.compile(r"[(\[].*[)\]]|%|°.?|(n|no|ind\w*|kg|g|#)\.? ?(/|per ).+", re.IGNORECASE)
_PACKED_DATE = 15_000_000
_SURE_RISE = 8


def comment_rows(grid: Grid) -> NDArray[np.bool_]:
    """Rows that begin with `#`, unless that is a missing value or a name such as `#12`."""
    first, cells = grid.codes[:, 0], grid.cells
    hashed = (flags(pc.starts_with(cells.texts, "#")) & (cells.kind == TEXT))[first]
    if not hashed.any():
        return hashed
    others = first[~hashed]
    if (cells.kind[others] == NUMBER).sum() > len(others) / 2:
        # Among numbers, only a spreadsheet's error such as #DIV/0! is a cell.
        return hashed & ~flags(pc.match_substring_regex(cells.texts, r"^#[A-Z/0]+[!?]$"))[first]
    labels = set(cells.strings(np.unique(others)))
    suspects = np.unique(first[hashed])
    named = [bool(re.match(r"#+[^#\s]", text)) and text[1:] not in labels for text in cells.strings(suspects)]
    return hashed & ~(np.isin(first, suspects[named]) & (cells.kind[grid.codes] == NUMBER).any(axis=1))


def is_year_run(texts: list[str], numbers: NDArray[np.float64]) -> bool:
    """Whether a row reads like 1991, 1992, 1993, in any spelling, beside the names of other columns."""
    found = [stamp(text) if np.isnan(number) else None for text, number in zip(texts, numbers, strict=True)]
    times = np.array([one.rough_year if one else number for one, number in zip(found, numbers, strict=True)], float)
    times = np.where(times > _PACKED_DATE, times // 10_000, times)
    years = times[are_years(times)]
    if years.size < max(3, MOST * np.isfinite(numbers).sum()):
        return False
    return is_regular(years) or (years.size >= _SURE_RISE and abs(np.sign(np.diff(years)).sum()) == years.size - 1)


def is_units(texts: list[str]) -> bool:
    filled = [text for text in texts if text]
    return sum(bool(_UNIT.fullmatch(text)) for text in filled) >= max(1, len(filled) / 2)


def find_header(grid: Grid, comment: NDArray[np.bool_]) -> int | None:
    """The header's index in the grid, judged from its top left corner. None if the data start without one."""
    rows = np.flatnonzero(~comment)[:_WINDOW]
    corner = _Corner(grid, rows)
    strong = corner.last_strong_row()
    start = corner.first_data_row(0 if strong is None else strong + 1)
    candidates = [i for i in range(start) if i == strong or corner.may_be_header(i)]
    if not candidates:
        return _commented_header(grid, comment, rows[0], corner.width)
    # Its rivals are the rows right above and below it: of groups, of units, or the true names.
    anchor = candidates[-1] if strong is None else strong
    rivals = [
        i for i in candidates if grid.rows[rows[i]] - grid.rows[rows[anchor]] == i - anchor and abs(i - anchor) <= 2
    ]
    return int(rows[max(rivals, key=corner.merit)])


class _Corner:
    """What stands in each of the first rows and columns. Dates count as numbers here."""

    def __init__(self, grid: Grid, rows: NDArray[np.intp]) -> None:
        self.cells, self.spaced = grid.cells, grid.separator == "space"
        self.codes = grid.codes[rows, :_WINDOW]
        self.times = plain_times(grid.cells, self.codes)
        number, filled = np.isfinite(self.times), self.codes != 0
        text = (grid.cells.kind[self.codes] == TEXT) & ~number
        self.has_number = number.sum(axis=1) > 0
        if not self.has_number.any():
            raise refusal("No numbers or dates were found below the column names.", "separator", "header_row")
        # The lower half is the table itself, however long the preamble.
        body = np.flatnonzero(self.has_number)
        body = body[len(body) // 2 :] if len(body) > 2 * _LONGEST_PREAMBLE else body
        self.numeric = number[body].sum(axis=0) > text[body].sum(axis=0)
        self.numeric &= number.sum(axis=0) > (len(body) > 5)
        self.width = int(filled[body].any(axis=0).sum())
        self.n_filled, self.n_text = filled.sum(axis=1), text.sum(axis=1)
        self.usual_filled = np.median(self.n_filled[body[-3:]])
        self.n_misplaced = text[:, self.numeric].sum(axis=1)
        self.data = number[:, self.numeric].sum(axis=1) > self.n_misplaced
        columns = ((j, self.times[body, j]) for j in np.flatnonzero(self.numeric))
        self.years = next((j for j, times in columns if mostly_years(times) and is_regular(times)), None)
        if self.years is not None and are_years(self.times[body, self.years]).mean() > MOST:
            # With a column of years, a row of data has one, or else a number in every place.
            self.data = are_years(self.times[:, self.years]) | (number.sum(axis=1) >= max(2, self.numeric.sum()))
            self.data &= number[:, self.years]

    def texts(self, i: int) -> list[str]:
        return self.cells.strings(self.codes[i])

    def year_run(self, i: int) -> bool:
        # Counts near 2000 can look like years, but not beside the next year of a true year column.
        if self.years is not None and abs(np.diff(self.times[i : i + 3, self.years])).tolist() == [1, 1]:
            return False
        return is_year_run(self.texts(i), self.cells.number(self.codes[i]))

    def names_time(self, i: int) -> bool:
        """Whether a name such as `year` stands above numbers, or just left of them as it does after R's row names."""
        beneath = self.numeric | (np.append(self.numeric[1:], False) & ~self.data[i] & (self.n_misplaced[i] > 0))
        return any(vocabulary.is_time(text) for text, numeric in zip(self.texts(i), beneath, strict=True) if numeric)

    def counts_up(self, i: int) -> bool:
        numbers = self.times[i][np.isfinite(self.times[i])]
        return numbers.size >= 4 and numbers[0] in (0, 1) and bool((np.diff(numbers) == 1).all())

    def is_wide(self, i: int) -> bool:
        """Between spaces no cell is empty, so only the name of R's row names can be lacking."""
        return bool(self.n_filled[i] >= (self.usual_filled - 1 if self.spaced else self.usual_filled / 2))

    def heads_data(self, i: int) -> bool:
        """Several names right above the data, even if many columns beside them have none."""
        return bool(self.n_text[i] == self.n_filled[i] > 2 and self.data[i + 1 : i + 3].all() and not self.spaced)

    def last_strong_row(self) -> int | None:
        """The last unmistakable header before the data are under way. A list of facts above may name a year too."""
        found = None
        for i in range(len(self.data)):
            as_full = self.data[:i] & (self.n_filled[:i] >= self.usual_filled)
            if as_full.sum() >= _LONGEST_PREAMBLE or (found is not None and as_full[found + 1 :].sum() >= 3):
                break
            if (
                self.year_run(i)
                or ((self.is_wide(i) or self.heads_data(i)) and self.names_time(i))
                or (not as_full.any() and self.counts_up(i))
            ):
                # Below a year run, `T` among sites numbered 1, 2, 3 is one more site.
                found = found if found is not None and self.data[i] and not self.year_run(i) else i
        return found

    def first_data_row(self, after: int) -> int:
        """Below a known header, the first row of data; otherwise the first of three, as one may be a stray fact."""
        data = self.data[after:]
        padded = np.append(data, [True, True])
        three = data & padded[1:-1] & padded[2:]
        return after + int(np.append(three if three.any() and not after else data, True).argmax())

    def may_be_header(self, i: int) -> bool:
        """A lone word below rows of data is a faulty cell; a row of missing values names nothing."""
        named = self.n_misplaced[i] > 0 or self.has_number[i]
        return bool(named and self.is_wide(i) and not self.data[i] and (self.n_text[i] > 1 or not self.data[:i].any()))

    def merit(self, i: int) -> tuple[bool, bool, int, bool, int, int]:
        """Of several header rows, the names are in the one that tells most columns of values apart."""
        texts = self.texts(i)
        over_values = [text for j, text in enumerate(texts) if text and self.numeric[j] and j != self.years]
        timed = self.names_time(i)
        spread = len(over_values) + len(set(over_values))
        # A row that names the time column is the header unless another names many more columns.
        return self.year_run(i), not is_units(texts), spread + timed, timed, int(self.n_text[i]), -i if timed else i


def _commented_header(grid: Grid, comment: NDArray[np.bool_], start: int, width: int) -> int | None:
    """A line such as `# year,count` just above the data."""
    if start == 0 or not comment[start - 1]:
        return None
    texts = [text for text in grid.cells.strings(grid.codes[start - 1, :_WINDOW]) if text.strip("#")]
    return int(start - 1) if len(texts) == width > 1 else None
