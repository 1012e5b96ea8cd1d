"""Doubts about the scale on which series are analysed."""

import numpy as np
from numpy.typing import NDArray

from ....messages import Choice, Message, accepting, choice
from ...assembly.findings import Findings
from ...dataset import Dataset
from ...phrases import quote, quoted
from .logs_already import look_like_logs
from .magnitudes import Magnitudes
from .scale import Scales

_MANY_ZEROS = 0.2


def ask_about_scales(
    dataset: Dataset, sizes: Magnitudes, scales: Scales, guessed: NDArray[np.bool_], findings: Findings
) -> None:
    """`guessed` marks the series that will be fitted on a scale that the user did not choose."""
    logged, plain, accepted = guessed & scales.logged, guessed & ~scales.logged, dataset.understood.plan.accepted
    if "logs already" not in accepted and (series := look_like_logs(dataset, sizes, logged)):
        text = "The values look like logarithms already, yet logs are being taken of them."
        answers = no_logs("Yes", dataset, series), accepting("No: take logs", "logs already")
        findings.note(dict.fromkeys(series, Message("logs already", text, answers, "Are these values logs already?")))
    if "mixed scales" not in accepted and plain.any() and (logged.any() or scales.follows[plain].any()):
        series = np.flatnonzero(plain if logged.any() else plain & scales.follows).tolist()
        text = "The values are analysed without logs, because they, or series like them, go below zero."
        answers = (
            accepting("Yes", "mixed scales"),
            choice("No: take logs, and skip the series that have none", transform="log"),
        )
        message = Message("mixed scales", text, answers, "Should these values be analysed without logs?")
        findings.note(dict.fromkeys(series, message))


def no_logs(answer: str, dataset: Dataset, series: list[int]) -> Choice:
    """Logs are set for whole columns, so the answer says how far it reaches."""
    own = tuple(dict.fromkeys(dataset.variables[i] for i in series if dataset.variables))
    if len(own) in (0, len(set(dataset.variables))):
        return choice(f"{answer}: take no logs of any series", transform="none")
    return choice(f"{answer}: take no logs of {quoted(own, 3)}", no_log=own)


def note_presences(sizes: Magnitudes, fitted: NDArray[np.bool_], findings: Findings) -> None:
    if fitted.any() and (sizes.whole & (sizes.lowest == 0) & (sizes.highest == 1))[fitted].all():
        text = "The values are all 0 or 1, as in records of presence or of capture. The model needs abundances."
        findings.note(dict.fromkeys(np.flatnonzero(fitted).tolist(), Message("presences", text)))


def note_many_zeros(sizes: Magnitudes, fitted: NDArray[np.bool_], findings: Findings) -> None:
    if not (many := np.flatnonzero(fitted & (sizes.zeros >= _MANY_ZEROS * sizes.size) & (sizes.lowest == 0)).tolist()):
        return
    for i in many:
        text = f"{sizes.zeros[i]:.0f} of {sizes.size[i]:.0f} values are zero, so the estimates may be unreliable."
        findings.notes[i].append(Message("many zeros", text))
    labels = [findings.labels[i] for i in many]
    where = quote(labels[0]) if len(labels) == 1 else f"{len(labels):,} series ({quoted(labels, 3)})"
    text = (
        f"At least {_MANY_ZEROS:.0%} of the values are zeros in {where}. The model suits such counts poorly, "
        "and with logs the estimates depend on the offset."
    )
    findings.warnings.append(
        Message("many zeros", text, (choice("Try another to see how much", offset=...),), series=tuple(many))
    )
