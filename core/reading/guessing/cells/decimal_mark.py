"""The decimal mark, as the file itself shows it."""

import numpy as np
from numpy.typing import NDArray

from ....errors import InputError
from ....messages import Message, accepting, choice
from ...assembly.observations import Observations
from ...assembly.table import Table
from ...phrases import figure, quote
from ..draft import Draft

# Whole numbers up to 999 and then three digits after the mark: counts that pass a thousand.
_HUNDREDS = (100, 1000)
# A lost decimal mark multiplies a number by a thousand or more. This is in powers of ten.
_POWERS_APART = 2


def guess_decimal_mark(table: Table, draft: Draft) -> None:
    """A column (a row, where years run across) keeps to the mark that most of its cells show, so a stray `1,23` among
    `1,234`s is not read. Cells such as `1,234`, which are numbers under both marks, follow their column, or the file.
    """
    plan = draft.plan
    columns = [j for j, role in enumerate(plan.roles) if role in ("value", "effort", "standard error")]
    if draft.given.decimal or not columns:
        draft.decide(comma=draft.given.decimal == "comma")
        return
    cells, codes = table.cells, table.codes[:, columns]
    has_point, has_comma = np.isfinite(cells.point), np.isfinite(cells.comma)
    shows = (has_comma.astype(np.int8) - has_point) * ~cells.coded
    axis = int(plan.across)
    votes = np.sign(shows[codes].sum(axis=axis, keepdims=True))
    overall = np.sign(votes.sum()) or np.sign(shows[table.codes].sum())
    doubtful = (has_point & has_comma & (cells.point != cells.comma) & ~cells.coded)[codes] & (votes == 0)
    # The numbers of a workbook say nothing about the marks in its text cells.
    if doubtful.any() and (not overall or table.grid.separator is None):
        overall = 1 if _weigh(table, columns, doubtful, axis, draft) else -1
    comma = (np.where(votes == 0, overall, votes) > 0).ravel()
    usual = bool(comma.mean() > 0.5)
    other = (table.rows if plan.across else np.array(columns))[comma != usual]
    draft.decide(comma=usual, other_mark=tuple(other.tolist()))


def _weigh(table: Table, columns: list[int], doubtful: NDArray[np.bool_], axis: int, draft: Draft) -> bool:
    """Whether the decimal mark is the comma, when all there is to go by are cells like `1,234` or `1.234`."""
    cells, codes, separator = table.cells, table.codes[:, columns], table.grid.separator
    row, column = np.unravel_index(doubtful.argmax(), doubtful.shape)
    code = codes[row, column]
    text = cells.text(code)
    cell, is_comma = f"{quote(text)} in {table.where(row, columns[column])}", "," in text
    beside = np.abs(cells.point[codes[~doubtful & doubtful.any(axis=axis, keepdims=True) & ~cells.coded[codes]]])
    largest_plain = beside[np.isfinite(beside)].max(initial=0)
    hundreds = _HUNDREDS[0] <= largest_plain < _HUNDREDS[1]
    usual_decimal = not is_comma and separator not in ("semicolon", None)
    means = {"point": figure(cells.point[code]), "comma": figure(cells.comma[code])}
    answers = {mark: choice(f"It means {number}", decimal=mark) for mark, number in means.items()}

    if separator == "comma":
        thousands = is_comma
    elif hundreds:
        thousands = True
    elif usual_decimal or not largest_plain:
        thousands = is_comma and separator != "semicolon"
    else:
        text = f"{cell} may mean {means['point']} or {means['comma']}, and the other cells do not tell which."
        raise InputError(Message("decimal mark", text, tuple(answers.values()), "Which is the decimal mark?"))
    comma = is_comma != thousands
    if thousands or not usual_decimal or hundreds:
        taken, other = ("comma", "point") if comma else ("point", "comma")
        text = f"{cell} was read as {means[taken]}, and cells like it likewise."
        draft.ask("decimal mark", text, "Which is the decimal mark?", answers[other], answers[taken])
    return comma


def ask_about_lost_marks(observed: Observations, draft: Draft) -> None:
    """A spreadsheet that takes the decimal mark for a mark of thousands turns 8.035714 into 8,035,714, but not 0.67."""
    size = np.abs(observed.value)
    large = size >= _HUNDREDS[1]
    decimal = size > np.floor(size)
    if not (large & ~decimal).any() or not decimal.any():
        return
    small = ~large & (size > 0)

    def each(terms: NDArray) -> NDArray:
        return np.bincount(observed.series, terms)

    logs, n_large, n_small = np.log10(np.where(size > 0, size, 1)), each(large), each(small)
    # Numbers that were rounded to a few figures end in zeros, and these do not.
    odd = (each(large & decimal) == 0) & (each(large & (size > 10 * np.floor(size / 10))) > np.maximum(1, n_large / 2))
    odd &= each(decimal) > n_small / 2
    odd &= each(logs * large) * n_small - each(logs * small) * n_large > _POWERS_APART * n_large * n_small
    if odd.any():
        own, block = observed.series == odd.argmax(), observed.block
        cells = []
        for i in (np.argmax(size * own), np.argmax(own & decimal)):
            row, j = observed.row[i], block.plan.measures[observed.measure[i]].column or 0
            cells.append(f"{quote(block.table.cells.text(block.table.codes[row, j]))} in {block.table.where(row, j)}")
        draft.ask(
            "lost marks",
            f"{cells[0]} is a huge whole number beside {cells[1]}, as if a spreadsheet had taken its decimal mark for "
            "a mark of thousands. If so the results are wrong: export the numbers again from their source.",
            "Are the large numbers right?",
            accepting("Yes", "lost marks"),
            choice(
                "No: leave out those series",
                where=tuple(f"{block.plan.label_name}!={block.labels[i]}" for i in np.flatnonzero(odd)),
            ),
            series=np.flatnonzero(odd).tolist(),
        )
