"""What becomes of one series' result as more observation error is assumed, in words."""

import math

import numpy as np

from ..analysis.sensitivity import Sensitivity
from ..inference.calibrated import CYCLIC, NOT_CYCLIC, UNDETERMINED
from . import wording

TITLE = "What if the counts are noisy?"
KNOWN = {
    "se": "the file's standard errors amount to",
    "visits": "the spread among the visits amounts to",
    "poisson": "counting noise alone amounts to",
    "cv": "the results above assume",
}


def measure(found: Sensitivity) -> str:
    return "CV" if found.relative else "standard error"


def _size(found: Sensitivity, size: float, down: bool = False) -> str:
    """A limit is rounded `down`, so that what is said of it holds."""
    if not found.relative:
        return f"a standard error of {size:.3g}"
    places = 0 if size >= 0.05 else 1
    shown = math.floor(size * 10 ** (2 + places)) / 10**places if down else 100 * size
    return f"a CV of {shown:,.{places}f}%"


def _holds_up_to(found: Sensitivity, holds: np.ndarray) -> str:
    """For something that holds without error."""
    if holds.all():
        return f"up to {_size(found, found.size[-1], True)}, where error is half the variance"
    last = int(holds.argmin()) - 1
    return f"up to {_size(found, found.size[last], True)}" if last else "only if there is next to no error"


def _verdict(found: Sensitivity) -> str:
    verdicts = found.fits.cycle
    if verdicts[0] != UNDETERMINED:
        same = verdicts == verdicts[0]
        after = "" if same.all() else f"; with more error it is {verdicts[same.argmin()]}"
        opening = f"Still {verdicts[0]}" if same[1] else str(verdicts[0]).capitalize()
        return f"{opening} {_holds_up_to(found, same)}{after}."
    for verdict in (CYCLIC, NOT_CYCLIC):
        if len(sizes := found.size[verdicts == verdict]):
            first, until = _size(found, sizes[0]), _holds_up_to(found, found.size <= sizes[-1]).removeprefix("up ")
            where = f"from {first} {until}" if len(sizes) > 1 else f"only at {first}"
            return f"Without error it is undetermined whether the population cycles. It is called {verdict} {where}."
    return "Whether the population cycles is undetermined, with no error and with error up to half the variance."


def _sign(found: Sensitivity) -> list[str]:
    """Of the last coefficient, which for AR(2) is the delayed effect."""
    lower, upper = found.fits.ci_correct[:, -1].T
    symbol = [*wording.symbols(found.fits.phi_hat.shape[1]).values()][-1]
    sides = {"below": upper < 0, "above": lower > 0}
    return [
        f"The interval for {symbol} stays {side} zero {_holds_up_to(found, holds)}."
        for side, holds in sides.items()
        if holds[0]
    ]


def reading(found: Sensitivity) -> list[str]:
    """The verdict comes first, where there is one."""
    first, last = found.fits.phi_correct[[0, -1]]
    moves = " and ".join(
        f"{symbol} from {wording.number(start)} to {wording.number(end)}"
        for symbol, start, end in zip(wording.symbols(len(first)).values(), first, last, strict=True)
    )
    return [
        *([_verdict(found)] if len(first) == 2 else []),
        *_sign(found),
        f"Going from no error to {_size(found, found.size[-1], True)} takes {moves}.",
        *(f"For comparison, {KNOWN[kind]} {_size(found, size)}." for kind, size in found.known.items()),
    ]


def caption(found: Sensitivity) -> str:
    meaning = "The CV is a value's standard error over the value. " if found.relative else ""
    dotted = " Dotted lines decide the verdict." if found.fits.cycle[0] else ""
    return (
        f"{meaning}Each point assumes that error in every year, up to half the series' variance; bands are "
        f"{wording.percent(found.level)} credible intervals.{dotted} All come from a state-space model, this "
        "project's own extension, which is not peer-reviewed. One series cannot tell how large its error is."
    )
