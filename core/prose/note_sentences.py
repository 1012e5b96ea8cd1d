"""The words for each kind of note. A remedy is a Choice, which each interface words in its own way."""

from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from ..analysis.notes import Note
from ..analysis.outcomes import Outcomes
from ..inference.stored_tables import GRID_EDGE
from ..messages import Choice, Interface, Message, choice
from ..numerics.ar import Array
from ..settings import MAX_N, METHOD_NAMES, MIN_N, PAPER_MAX_N
from .check_sentences import CHECK_SENTENCES
from .effect_sentences import EFFECT_SENTENCES
from .error_sentences import ERROR_SENTENCES, Sentence

Span = tuple[float, float]

TREND_OR_WALK = (
    "A trend that is left in hides density dependence and cycles, but a random walk looks the same: "
    "fit one only if you know of a cause, such as loss of habitat."
)
FIT_A_TREND = choice("Fit a linear trend", trend="linear")


def _span(span: Span) -> str:
    return "–".join(dict.fromkeys(f"{time:.10g}" for time in span))


def _bridge_gaps(purpose: str) -> Choice:
    return choice(f"To {purpose}, choose exact maximum likelihood with gaps set to auto", method="mle", gaps="auto")


def _run_alone(has_run: bool) -> list[Choice]:
    return (
        [
            choice(
                "Analyse its longest unbroken run, which shortens every other series with gaps too", gaps="longest-run"
            )
        ]
        if has_run
        else []
    )


def _coefficients(phi: Array) -> str:
    return ", ".join(f"φ{i + 1} = {value:g}" for i, value in enumerate(phi))


def _offset_matters(offset: float, move: float) -> Sentence:
    text = f"The estimates depend on the offset: with {offset:.3g} in log(x + c), a coefficient moves by {move:.2f}."
    return text, choice("Report both, since neither is the right one", offset=float(f"{offset:.3g}"))


def _too_short(n: int) -> str:
    return f"Too short: {n} {'year' if n == 1 else 'years'} of data; at least {MIN_N} are needed."


def _too_sparse(n: int, neighbours: int, least: int, has_run: bool) -> Sentence:
    return (
        f"Too sparse: its {n} observations include {neighbours} pairs of consecutive years, and at least "
        f"{least} are needed to tell how one year depends on the last.",
        *_run_alone(has_run),
    )


def _too_many_gaps(missing: int, most: int, has_run: bool) -> Sentence:
    return f"Too sparse: {missing:,} years are missing; at most {most:,} can be bridged.", *_run_alone(has_run)


def _short_run(span: Span, n: int, method: str | None) -> Sentence:
    cause = f"{METHOD_NAMES[method]} cannot bridge gaps. " if method else ""
    length = f"The longest unbroken run ({_span(span)}) has {n} years; at least {MIN_N} are needed."
    return cause + length, _bridge_gaps("use every observed year")


def _longest_run(span: Span, dropped: list[Span]) -> Sentence:
    left_out = " and ".join(map(_span, dropped))
    text = f"Only the longest unbroken run, {_span(span)}, is used; the observations of {left_out} are dropped."
    return text, _bridge_gaps("keep them")


def _gaps(n: int, missing: int) -> str:
    years = "1 year is" if missing == 1 else f"{missing} years are"
    return f"{years} missing; all {n} observed years are used, and none is filled in."


def _trending() -> Sentence:
    return f"The series rises or falls throughout. {TREND_OR_WALK}", FIT_A_TREND


def _corrections_disagree(original: Array, published: Array, refined: Array) -> Sentence:
    def point(phi: Array) -> str:
        return f"({', '.join(f'{value:z.2f}' for value in phi)})"

    return (
        f"The two corrections disagree, as they can on very short series: the published one moves {point(original)} "
        f"to {point(published)}, and the refined one to {point(refined)}. Neither is firm.",
        choice("Report both, and rely on the intervals", correction="refined"),
    )


def _unusable_length(n: float) -> str:
    given = "is missing" if np.isnan(n) else f"is {n:g}"
    return f"The series length n {given}; it must be a whole number from {MIN_N} to {MAX_N:,}."


def _too_large(phi: Array) -> str:
    return f"{_coefficients(phi)} is too large for an autoregressive estimate. Check the decimal mark."


def _outside_the_triangle(phi: Array) -> str:
    where = "range −1 < φ1 < 1" if len(phi) == 1 else "triangle (|φ1| + φ2 < 1 and φ2 > −1)"
    return (
        f"{_coefficients(phi)} is outside the stationary {where}, which only least squares (method ols) can leave. "
        "If the source reports direct density dependence as φ1 − 1, add 1."
    )


# For each kind, a template for its facts, or a function of them.
SENTENCES: dict[str, str | Callable[..., str | Sentence]] = {
    # Why a series is skipped.
    "empty": f"No observations; at least {MIN_N} years of data are needed.",
    "infinite": "The value at time {time:.10g} is infinite. Correct it, or mark it as missing.",
    "too short": _too_short,
    "too long": f"Too long: {{n:,}} observations; at most {MAX_N:,} can be analysed.",
    "constant": "Constant: every year has the same value, so there are no fluctuations to model.",
    "regular": (
        "Perfectly regular: the values follow an exact pattern (a straight line, a perfect cycle, or one value "
        "in all but the first or last years), so there are no random fluctuations to model."
    ),
    "too sparse": _too_sparse,
    "too many gaps": _too_many_gaps,
    "short run": _short_run,
    # Cautions about a fitted series.
    "longest run": _longest_run,
    "gaps": _gaps,
    "many gaps": "Over a third of the years are missing, so the intervals may be somewhat too narrow.",
    "trending": _trending,
    "outlier": "The value at {time:.10g} lies far from the rest, and may decide the estimates. Check that it is right.",
    "offset matters": _offset_matters,
    "beyond the paper": (
        f"n = {{n}} is beyond the paper's range of {MIN_N} to {PAPER_MAX_N}; "
        f"the correction for {PAPER_MAX_N} years is continued, fading as 1/n."
    ),
    "not stationary": (
        "The original estimate is not stationary; it is reported as it is, and the corrected one is stationary."
    ),
    "near the border": (
        f"The original estimate is close to non-stationary (a partial autocorrelation beyond ±{GRID_EDGE}), "
        "where the correction is least certain."
    ),
    "corrections disagree": _corrections_disagree,
    "on the border": (
        "The corrected estimate lies on the border of the stationary range, which it may not cross. That does not "
        "show that the population is unregulated, or that its fluctuations never fade: see the interval."
    ),
    "long period": (
        "The period is longer than half the series, so not even two whole cycles were observed. "
        "It may as well be a trend or a slow drift."
    ),
    # Estimates that were made elsewhere.
    "coefficient not finite": "Each coefficient must be a finite number.",
    "unusable length": _unusable_length,
    "coefficient too large": _too_large,
    "outside the triangle": _outside_the_triangle,
    "uncalibrated": "With no series to calibrate on, the corrected interval uses the published construction.",
    "trend without series": "With a trend, this interval is too narrow if the population is only weakly regulated.",
    **ERROR_SENTENCES,
    **CHECK_SENTENCES,
    **EFFECT_SENTENCES,
}


def message(note: Note | Message) -> Message:
    """The reader's notes are in words already."""
    if isinstance(note, Message):
        return note
    words = SENTENCES[note.kind]
    said = words.format(**note.facts) if isinstance(words, str) else words(**note.facts)
    return Message(note.kind, said) if isinstance(said, str) else Message(note.kind, said[0], said[1:])


def without_doubts(outcomes: Outcomes) -> Outcomes:
    """For pages that put the reader's questions themselves: a note only points to them, unless it explains a skip."""
    pointer = Message("open question", "An open question about the file concerns this series.")
    shortened = []
    for notes, fitted in zip(outcomes.notes, outcomes.fits.fitted, strict=True):
        kept = [note for k, note in enumerate(notes) if not getattr(note, "question", "") or not (k or fitted)]
        shortened.append((*kept, pointer) if len(kept) < len(notes) else notes)
    return replace(outcomes, notes=tuple(shortened))


def in_words(notes: Iterable[Note | Message], interface: Interface) -> str:
    """One series' notes, as they stand in the `note` column."""
    return " ".join(message(note).worded(interface) for note in notes)
