"""Numbers that may stand for "not counted": 9999, -999, -1, and zero."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ....messages import Choice, Message, choice
from ....series import Series
from ...assembly.findings import Findings
from ...assembly.observations import Observations
from ...options import NONE
from ...phrases import figure, listing
from .magnitudes import LARGEST_LOG, Magnitudes

_LARGE_CODES = (999, 9999, 99999, 999999, 999.9, 9999.9)
_NEGATIVE_CODE = re.compile(r"-(9{2,}(\.9+)?|8{3,}|7{3,}|9{2,}8|32768)")
_FAR = 3
# A true zero comes with other low years. Here the lowest count is this high, and this many standard deviations of the
# log counts lie between their mean and a count of one.
_LEAST_LOWEST = 8
_LEAST_DISTANCE = 4
# The same for values in an unknown unit: the lowest is this share of the typical one.
_LEAST_SHARE_OF_TYPICAL = 0.4
_LEAST_POSITIVE = 6
_MOST_ZEROS = 0.25
_A_SURVEY = 3
_YEARS_NAMED = 8
_REAL = choice("It is a real value", missing=(NONE,))


def ask_about_code(code: float, text: str, real: Choice = _REAL) -> Message:
    answer = choice(f"Treat every {figure(code)} in the file as missing", missing=(figure(code),))
    return Message("missing code", text, (answer, real), f"Does {figure(code)} stand for a missing value?")


def find_large_codes(all_series: list[Series], sizes: Magnitudes, findings: Findings) -> None:
    large = {}
    for i in np.flatnonzero(np.isin(sizes.highest, _LARGE_CODES)).tolist():
        values, top = all_series[i].values, sizes.highest[i]
        if top > _FAR * values[values < top].max(initial=0):
            large[i] = ask_about_code(top, f"{figure(top)} is far above its other values, and is analysed as a count.")
    findings.note(large)


def find_false_zeros(all_series: list[Series], sizes: Magnitudes, findings: Findings) -> None:
    p = sizes
    large = (p.lowest_positive >= _LEAST_LOWEST) & (p.log_mean > _LEAST_DISTANCE * p.log_sd)
    narrow = ~p.whole & (p.lowest_positive > _LEAST_SHARE_OF_TYPICAL * np.exp(p.log_mean))
    far = large | (narrow & (p.zeros <= _MOST_ZEROS * p.size))
    notes = {}
    for i in np.flatnonzero(far & (p.zeros > 0) & (p.lowest == 0) & (p.size - p.zeros >= _LEAST_POSITIVE)).tolist():
        series = all_series[i]
        # Counts of a few animals take the same values again and again, and are decimals only as means.
        if series.problem or (not large[i] and len(np.unique(series.values)) <= p.size[i] / 2):
            continue
        years = listing([figure(time) for time in series.times[series.values == 0]], _YEARS_NAMED)
        text = f"It is zero in {years}, and never below {p.lowest_positive[i]:.4g} otherwise."
        notes[i] = ask_about_code(0, f"{text} Such a zero dominates the fit.")
    findings.note(notes)


def find_empty_years(observed: Observations, sizes: Magnitudes, findings: Findings) -> None:
    """A year in which everything is zero, where zeros are otherwise rare, may be one without a survey."""
    zeros, holders = sizes.zeros.sum(), np.flatnonzero(sizes.zeros > 0).tolist()
    if len(holders) < _A_SURVEY or zeros > _MOST_ZEROS * sizes.size.sum():
        return
    time, times = pd.factorize(observed.time, sort=True)
    uses = np.bincount(time)
    empty = (np.bincount(time, observed.value != 0) == 0) & (uses >= max(_A_SURVEY, len(sizes.size) / 2))
    if uses[empty].sum() > zeros / 2:
        years = times[empty].tolist()
        message = ask_about_code(0, f"Every series is zero in {listing(list(map(figure, years)), _YEARS_NAMED)}.")
        answers = choice("Leave those years out", where=tuple(f"year!={figure(time)}" for time in years)), _REAL
        asked = {i for i, notes in findings.notes.items() if any(note.kind == message.kind for note in notes)}
        findings.note({i: replace(message, choices=answers) for i in holders if i not in asked})


def negative_code(values: NDArray[np.float64]) -> float | None:
    """A number like -999 far below a series' others, or the one negative number among counts."""
    negative = np.unique(values[values < 0])
    if not negative.size:
        return None
    code, others = float(negative[0]), values[values > negative[0]]
    if _NEGATIVE_CODE.fullmatch(figure(code)) and code < _FAR * others.min(initial=0):
        return code
    counts = not (others % 1).any() or others.max(initial=0) > LARGEST_LOG
    return code if negative.size == 1 and code % 1 == 0 and counts else None
