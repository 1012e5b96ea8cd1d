"""Which rows, series and years the user keeps."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...errors import InputError
from ...messages import Message, choice
from ..formats.cells import numbers_of
from ..phrases import figure, quote, quoted
from ..plan import Condition, Plan
from ..refusal import refusal
from .table import Table

BLANK_NAME = "(blank)"


def meets(condition: Condition, texts: Sequence[str], warnings: list[Message]) -> NDArray[np.bool_]:
    """A value matches as typed, or failing that in any letter case, or as a number."""
    exact, numbers = np.array(texts, object), numbers_of(list(texts))
    folded = np.array([text.casefold() for text in texts], object)
    matched, unknown = np.zeros(len(texts), bool), []
    for value, number in zip(condition.values, numbers_of(list(condition.values)), strict=True):
        tries = (exact == (value or BLANK_NAME), folded == value.casefold(), numbers == number)
        if (found := next((one for one in tries if one.any()), None)) is None:
            unknown.append(value)
        else:
            matched |= found
    if unknown:
        present = quoted(list(dict.fromkeys(texts)), 8)
        text = f"No {quote(condition.name)} is {quoted(unknown, word='or')}. Its values are {present}."
        message = Message("unmatched condition", text, (choice("Change the condition", where=...),))
        if condition.keep and not matched.any():
            raise InputError(message)
        warnings.append(message)
    return matched == condition.keep


def rows_meeting(condition: Condition, table: Table, column: int, warnings: list[Message]) -> NDArray[np.bool_]:
    place, codes = pd.factorize(table.codes[:, column])
    return meets(condition, [text or BLANK_NAME for text in table.cells.strings(codes)], warnings)[place]


def times_kept(times: NDArray[np.float64], plan: Plan, warnings: list[Message]) -> NDArray[np.bool_]:
    """A time that cannot be read is kept, so that it is reported."""
    first, last = plan.years
    kept = ~((times < first) | (times >= last + 1 if last % 1 == 0 else times > last))
    for condition in plan.conditions:
        if condition.target == "time":
            distinct, place = np.unique(times, return_inverse=True)
            kept &= meets(condition, list(map(figure, distinct)), warnings)[place].reshape(times.shape)
    if not (kept & np.isfinite(times)).any() and np.isfinite(times).any():
        text = f"None of the chosen years is in the file, which runs from {figure(np.nanmin(times))} to "
        raise refusal(f"{text}{figure(np.nanmax(times))}.", "years")
    return kept
