"""Which of a file's sheets to read."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

import numpy as np

from ...errors import InputError
from ...messages import Message, choice
from ...settings import MIN_N
from .. import limits
from ..dataset import ReadError
from ..formats.cells import numbers_of
from ..formats.delimited import text_grid, to_utf8
from ..formats.grid import Grid
from ..formats.sheet import Sheet
from ..formats.sources import Source, open_source
from ..options import ReadOptions
from ..phrases import quote, quoted
from ..refusal import refusal
from .cells.encoding import guess_encoding
from .cells.separator import guess_separator
from .draft import Draft

Result = TypeVar("Result")


def read_best_sheet(
    source: Source, options: ReadOptions, interpret: Callable[[Grid, Draft], Result], has_data: Callable[[Result], bool]
) -> Result:
    """Interpret the chosen sheet, or the first whose result `has_data`. Raises ReadError."""
    try:
        sheets = open_source(source)
    except InputError as error:
        raise ReadError(error.message) from error
    names = tuple(sheet.name for sheet in sheets if sheet.name)
    candidates = _candidates(sheets, options, names)
    # Sheets of notes often come first. If no sheet has data, the one with the most numbers speaks for the file.
    outcomes: list[tuple[int, Result | ReadError]] = []
    for sheet in candidates:
        draft = Draft.of(options, sheet.name, names)
        try:
            grid = _grid(sheet, draft)
            draft.preview = grid.preview()
            _ask_which(sheet, candidates, draft)
            result = interpret(grid, draft)
        except InputError as error:
            failure = ReadError(_with_sheets(error.message, sheet, names, options), draft.understood())
            timed = draft.plan.across or (draft.distinct_times >= MIN_N and options.time is None)
            if isinstance(error, limits.TooLarge) or (timed and _numbers_in(draft) >= MIN_N):
                raise failure from error
            outcomes.append((_numbers_in(draft), failure))
        else:
            if len(candidates) == 1 or has_data(result):
                return result
            outcomes.append((_numbers_in(draft), result))
    _, outcome = max(outcomes, key=lambda pair: pair[0])
    if isinstance(outcome, ReadError):
        raise outcome
    return outcome


def _grid(sheet: Sheet, draft: Draft) -> Grid:
    loaded = sheet.load(draft.given.missing)
    if isinstance(loaded, Grid):
        return loaded
    known = guess_encoding(loaded, draft)
    data = to_utf8(loaded, draft.plan.encoding or "utf-8", strict=known)
    guess_separator(data, draft)
    return text_grid(data, draft.plan.separator or "none", draft.plan.missing)


def _candidates(sheets: list[Sheet], options: ReadOptions, names: tuple[str, ...]) -> list[Sheet]:
    """A member of an archive may be named without its folder, and a workbook in one without its sheet."""
    if options.sheet is not None and names:
        wanted = options.sheet.strip().casefold()
        for matches in (
            lambda name: name == options.sheet,
            lambda name: name.strip().casefold() == wanted,
            lambda name: f"/{wanted}/" in f"/{name.casefold().replace('$', '/')}/",
        ):
            if found := [sheet for sheet in sheets if matches(sheet.name)]:
                return found
        text = f"The file has no sheet {quote(options.sheet)}. Its sheets are {quoted(names, 20)}."
        raise ReadError(refusal(text, "sheet").message, Draft.of(options, sheets=names).understood())
    return [sheet for sheet in sheets if sheet.visible] or sheets


def _ask_which(sheet: Sheet, candidates: list[Sheet], draft: Draft) -> None:
    if others := [one.name for one in candidates if one is not sheet]:
        text = f"The file has several tables, and {quote(sheet.name)} was read."
        answers = choice("This one", sheet=sheet.name), choice(f"Or read {quoted(others, 3, 'or')}", sheet=...)
        draft.ask("sheet", text, "Which table holds the survey?", *answers)


def _with_sheets(message: Message, sheet: Sheet, names: tuple[str, ...], options: ReadOptions) -> Message:
    if len(names) < 2 or options.sheet is not None:
        return message
    other = choice(f"Or read {quoted([name for name in names if name != sheet.name], word='or')}", sheet=...)
    return replace(message, text=f"In {quote(sheet.name)}: {message.text}", choices=(*message.choices, other))


def _numbers_in(draft: Draft) -> int:
    return int(np.isfinite(numbers_of(draft.preview.to_numpy(object).ravel().tolist())).sum())
