"""From counts to the scale of the model. Each series has its own transform and offset."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from ..messages import Message, choice
from ..series import Series
from ..settings import MIN_N, TransformChoice
from .assembly.findings import Findings
from .dataset import Dataset
from .guessing.values.magnitudes import Magnitudes
from .guessing.values.missing_codes import ask_about_code, negative_code
from .guessing.values.scale import Scales, choose_scales
from .guessing.values.scale_doubts import ask_about_scales, no_logs, note_many_zeros, note_presences
from .options import NONE
from .phrases import figure, listing

_PLAIN_CODE = -99


@dataclass(frozen=True, eq=False)
class Prepared:
    series: tuple[Series, ...]
    description: str
    warnings: tuple[Message, ...] = ()


def prepare(
    dataset: Dataset,
    transform: TransformChoice = "auto",
    offset: float | None = None,
    admitted: Callable[[Series], bool] | None = None,
) -> Prepared:
    """Take log(x + offset) of each series, or leave it as it is.

    `admitted` says whether a series with gaps will be fitted: one that will not has no say in the scale of others.
    """
    all_series, sizes = dataset.series, Magnitudes.of(dataset.series)
    findings = Findings([series.label for series in all_series])
    # A choice for a column comes before that for the file.
    logs, variables = dataset.understood.plan.logs, dataset.variables or [""] * len(all_series)
    chosen = np.array([transform if name not in logs else "log" if logs[name] else "none" for name in variables])
    guessed = chosen == "auto"
    coded = _codes(dataset, sizes, chosen == "none", findings)
    fitted = (sizes.size >= MIN_N) & (sizes.highest > sizes.lowest) & ~coded
    fitted &= [not series.problem for series in all_series]
    for i in np.flatnonzero(fitted & (sizes.size < [len(series.values) for series in all_series])).tolist():
        fitted[i] = admitted is None or admitted(all_series[i])

    kin = np.array(dataset.kin or [0] * len(all_series))
    scales = choose_scales(sizes, kin, fitted, chosen)
    scales.logged[coded & guessed] = scales.logged[fitted].any() or not fitted.any()
    for i, (name, stated) in dataset.stated.items():
        if chosen[i] in ("auto", name):
            scales.logged[i], scales.offset[i], guessed[i] = name == "log", stated, False
    ask_about_scales(dataset, sizes, scales, fitted & guessed, findings)
    if offset is not None:
        scales.offset[:] = offset
        if offset and not scales.logged.any():
            findings.warnings.append(
                Message("offset", f"The offset {figure(offset)} is not used, because no logs are taken.")
            )
    note_presences(sizes, fitted, findings)
    note_many_zeros(sizes, fitted, findings)

    noted = list(all_series)
    for i in {*findings.problems, *findings.notes}:
        own = all_series[i]
        noted[i] = replace(own, problem=own.problem or findings.problems.get(i), notes=(*own.notes, *findings.notes[i]))
    each = zip(noted, scales.logged.tolist(), scales.offset.tolist(), sizes.lowest.tolist(), strict=True)
    scaled = tuple(_logged(series, added, lowest) if logged else series for series, logged, added, lowest in each)
    shown = fitted if fitted.any() else np.ones(len(kin), bool)
    return Prepared(
        scaled, _describe(scales, sizes, shown, bool((chosen == "auto").any()), offset), tuple(findings.warnings)
    )


def formula(offset: float) -> str:
    return f"log(x {'+' if offset > 0 else '-'} {abs(offset):.6g})" if offset else "log(x)"


def _codes(
    dataset: Dataset, sizes: Magnitudes, as_they_are: NDArray[np.bool_], findings: Findings
) -> NDArray[np.bool_]:
    """A code such as -999 costs the series that hold it, unless the user asks for no logs of them."""
    negative = [i for i in np.flatnonzero(sizes.lowest < 0).tolist() if i not in dataset.stated]
    codes = {i: code for i in negative if (code := negative_code(dataset.series[i].values)) is not None}
    # Among series that go below zero in many ways, one that happens to do so only by -1 is like the rest.
    usual = len(codes) < len(negative) - len(codes)
    codes = {i: code for i, code in codes.items() if code <= _PLAIN_CODE or not (usual or as_they_are[i])}
    for code in sorted(set(codes.values())):
        holders = [i for i, own in codes.items() if own == code]
        skipped = [i for i in holders if not as_they_are[i]]
        text = f"{figure(code)} looks like a code for a missing value"
        real = no_logs("It is a real value", dataset, skipped)
        findings.skip(dict.fromkeys(skipped, ask_about_code(code, f"{text}.", real)))
        if NONE not in dataset.understood.plan.missing:
            message = ask_about_code(code, f"{text}, and is analysed as a number.")
            findings.note({i: message for i in holders if as_they_are[i]})
    return np.isin(range(len(dataset.series)), list(codes))


def _logged(series: Series, offset: float, lowest: float) -> Series:
    shifted = series.values + offset
    if lowest + offset <= 0:
        first = int((shifted <= 0).argmax())
        text = f"The value {figure(series.values[first])} at {figure(series.times[first])} has no {formula(offset)}."
        remedies = (
            choice("Give a larger offset", offset=...),
            choice("If the values are logs already, take none", transform="none"),
        )
        series = replace(series, problem=series.problem or Message("no log", text, remedies))
        shifted[shifted <= 0] = np.nan
    return replace(series, values=np.log(shifted), transform="log", offset=offset, raw=series.values)


def _describe(scales: Scales, sizes: Magnitudes, shown: NDArray[np.bool_], guessed: bool, given: float | None) -> str:
    logged = shown & scales.logged
    if not logged.any():
        because = ", because the file has negative values" * (guessed and bool((sizes.lowest < 0).any()))
        return f"Values are analysed as they are, without logs{because}."
    uses = Counter(scales.offset[logged].tolist())
    forms = [formula(offset) + f" for {count:,} series" * (len(uses) > 1) for offset, count in uses.most_common()]
    text = f"Values are analysed as natural logs, {listing(forms, 3)}"
    added = logged & (scales.offset > 0) & (given is None)
    if (added & sizes.whole).any():
        text += "; 1 is added to counts because they include zeros"
    if (added & ~sizes.whole).any():
        text += "; half the smallest positive value is added to decimals because they include zeros"
    plain = np.count_nonzero(shown & ~scales.logged)
    return f"{text}." + f" No logs are taken of {plain:,} other series." * bool(plain)
