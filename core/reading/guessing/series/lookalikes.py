"""Series that may not be what they seem: copies, totals and misspelt names."""

import unicodedata
from collections import defaultdict
from itertools import combinations

import numpy as np
import pandas as pd

from ....messages import Message, choice
from ....series import Series
from ....settings import MIN_N
from ...assembly.findings import Findings
from ...phrases import listing, quote, quoted
from .. import vocabulary as names
from ..values.magnitudes import Magnitudes

_MOST_PARTS_TRIED = 8
# Series that are flat but for a year or two coincide by chance.
_LEAST_MOVES = 4
_SAME_SHAPE = 1e-5
# Parts that were rounded before they were added: over all years, and in one.
_SUM_TOLERANCE, _YEAR_TOLERANCE = 0.01, 5e-4
_YEARS_ADDING_UP = 0.8
_LOOSE = str.maketrans("‘’“”–—", "''\"\"--", " _")


def find_lookalikes(
    all_series: list[Series], sizes: Magnitudes, parts: dict[str, list[str]], findings: Findings
) -> None:
    """`parts` gives each part of the labels for each series."""
    with np.errstate(all="ignore"):
        _copies(all_series, sizes, findings)
        for title, part in parts.items():
            level_of, levels = pd.factorize(np.array(part, object))
            _similar_names(level_of, list(levels), findings)
            _totals(all_series, sizes.total, level_of, list(levels), title, findings)


def _copies(all_series: list[Series], sizes: Magnitudes, findings: Findings) -> None:
    """Series that are equal, but for a shift or a change of unit, give the same estimates."""
    shapes = defaultdict(list)
    # Copies have the same range, in standard deviations, so few series need a closer look.
    ratio = (sizes.highest - sizes.lowest) / sizes.sd
    order = np.argsort(ratio)
    close = np.flatnonzero(np.diff(ratio[order]) < _SAME_SHAPE)
    for i in np.union1d(order[close], order[close + 1]).tolist():
        if len((series := all_series[i]).values) >= MIN_N and not series.problem:
            shifted = series.values - series.values[0]
            moves = np.abs(shifted)
            if min(np.count_nonzero(moves > 0), np.count_nonzero(np.abs(series.values) > 0)) >= _LEAST_MOVES:
                shape = np.fmin(np.rint(shifted * (1e6 / np.fmax.reduce(moves))), 2e6)
                shapes[hash(shape.astype(np.int32).tobytes())].append(i)
    notes = {}
    for first, *others in (members for members in shapes.values() if len(members) > 1):
        for i, kind, twin in ((first, "copied", others[0]), *((i, "copy", first) for i in others)):
            text = f"It is a copy of {quote(findings.labels[twin])}, perhaps in other units, and no separate evidence."
            notes[i] = Message(kind, text, series=(twin,))
    findings.note(notes)


def _similar_names(level_of: np.ndarray, levels: list[str], findings: Findings) -> None:
    loose = [unicodedata.normalize("NFKC", level).casefold() for level in levels]
    loose = [name.rstrip(".") for name in "\n".join(loose).translate(_LOOSE).split("\n")]
    spellings = defaultdict(list)
    for k, name in enumerate(loose if len(set(loose)) < len(loose) else ()):
        spellings[name].append(k)
    notes: dict[int, Message] = {}
    for same in (same for same in spellings.values() if len(same) > 1):
        text = f"{quoted([levels[k] for k in same])} are kept apart. If they mean the same, spell them the same."
        notes |= dict.fromkeys(same, Message("similar names", text))
    findings.note({i: notes[level] for i, level in enumerate(level_of.tolist()) if level in notes})


def _totals(
    all_series: list[Series], sums: np.ndarray, level_of: np.ndarray, levels: list[str], title: str, findings: Findings
) -> None:
    """A column or a site that is named as a total, or that is the sum of others at every time."""
    if len(levels) < 2:
        return
    reasons = {k: "by its name" for k, level in enumerate(levels) if names.mentions_total(level)}
    level_sums = np.bincount(level_of, sums)
    top = int(level_sums.argmax())
    others = [k for k in range(len(levels)) if k != top and level_sums[k]]
    tried = [tuple(others)]
    if len(others) <= _MOST_PARTS_TRIED:
        tried += [subset for size in range(len(others) - 1, 1, -1) for subset in combinations(others, size)]
    for subset in tried:
        close = len(subset) > 1 and np.isclose(level_sums[list(subset)].sum(), level_sums[top], rtol=_SUM_TOLERANCE)
        if close and _adds_up(all_series, level_of, top, subset):
            reasons[top] = f"as it equals the sum of {quoted([levels[k] for k in subset], 3)}"
            break
    if len(reasons) == len(levels):
        return
    for i in np.flatnonzero(np.isin(level_of, list(reasons))).tolist():
        findings.notes[i].append(Message("total", "It looks like a total of other series."))
    if reasons:
        found = listing([f"{quote(levels[k])} looks like a total, {why}" for k, why in reasons.items()], 3)
        text = f"{found}. A total is analysed like any series, but is not a separate site."
        drop = choice("Leave it out", where=tuple(f"{title}!={levels[k]}" for k in reasons))
        findings.warnings.append(Message("totals", text, (drop,)))


def _adds_up(all_series: list[Series], level_of: np.ndarray, top: int, subset: tuple[int, ...]) -> bool:
    members = np.flatnonzero(np.isin(level_of, (top, *subset)))
    times = np.concatenate([all_series[i].times for i in members])
    signed = np.nan_to_num(np.concatenate([all_series[i].values * (1 if level_of[i] == top else -1) for i in members]))
    time_of = pd.factorize(times)[0]
    rest, size = np.bincount(time_of, signed), np.bincount(time_of, np.abs(signed))
    equal = np.abs(rest[size > 0]) <= _YEAR_TOLERANCE * size[size > 0]
    return equal.size >= MIN_N / 2 and bool(equal.mean() >= _YEARS_ADDING_UP)
