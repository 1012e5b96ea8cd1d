"""Whether the intervals of `compare` hold means, differences and slopes as often as they say."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..settings import Correction, Settings
from .judged_table import Table, percent_range
from .simulated_surveys import SHARING, SHORTEST, Survey
from .survey_trials import Question, Score, scores
from .validation_run import ValidationRun

SURVEYS = 1000
QUICK_SURVEYS = 200
COVERAGE = (0.93, 0.98)
MOST_BIAS = 0.025
# The second is the standard deviation of that ratio from survey to survey.
MOST_WIDER, WIDTH_SD = 1.15, 0.3
# With 8 sites of 15 years, the noise of 1,000 surveys would be a fifth of the target for bias.
SMALLEST, CLOSER = (8, 15), 10
DESIGNS = [
    *(Survey(sites, years, sharing) for sites in (8, 24, 85) for years in (15, 31) for sharing in SHARING),
    Survey(24, 40, "falling with distance", ragged=True),
]
_USUAL = Survey(24, 20, "falling with distance")
# A narrow range of φ, for dynamics with little room beside the border.
_NARROW = replace(_USUAL, gradient=(0.1, -0.1), site_sd=0.04)
OTHER_SETTINGS = {
    "AR(1)": (replace(_USUAL, centre=(0.35,), gradient=(0.3,)), Settings(order=1)),
    "Linear trend": (_USUAL, Settings(trend="linear")),
    "Burg": (_USUAL, Settings(method="burg")),
    "Yule-Walker": (_USUAL, Settings(method="yw")),
    "Least squares": (_USUAL, Settings(method="ols")),
    "Level 80%": (_USUAL, Settings(level=0.8)),
    "10 years": (replace(_USUAL, years=10), Settings()),
    "100 years": (replace(_USUAL, years=100), Settings()),
    "Strong cycles, φ = (1.2, −0.75)": (replace(_NARROW, centre=(1.2, -0.75)), Settings()),
    "Slow return, φ = (0.7, 0.1)": (replace(_NARROW, centre=(0.7, 0.1)), Settings()),
}


def _surveys(run: ValidationRun, survey: Survey, size: int) -> int:
    return size * CLOSER if (survey.sites, survey.years) == SMALLEST and not run.quick else size


def both_questions(
    run: ValidationRun, name: str, designs: Sequence[tuple[Survey, Settings]], size: int, *corrections: Correction
) -> list[list[Score]]:
    """For each correction and design, with four contrasts: the mean, the slope, a group's mean, the difference."""
    asked = Question.gradient, Question.groups
    cases = [(s, ask(s), settings, _surveys(run, s, size)) for s, settings in designs for ask in asked]
    found = run.over(name, scores, cases, corrections)
    return [
        [joined(line[k], groups[k]) for line, groups in zip(found[::2], found[1::2], strict=True)]
        for k in range(len(corrections))
    ]


def joined(line: Score, groups: Score) -> Score:
    return Score(*(np.vstack([vars(line)[name], vars(groups)[name]]) for name in vars(line)))


def by_term(coverage: np.ndarray) -> dict[str, np.ndarray]:
    return {"Means": coverage[[0, 2]], "Difference": coverage[3], "Slope": coverage[1]}


def described(survey: Survey) -> dict[str, Any]:
    years = f"{SHORTEST}–{survey.years}, gaps" if survey.ragged else survey.years
    return {"Sites": survey.sites, "Years": years, "Synchrony": survey.sharing}


def _plain(score: Score) -> dict[str, Any]:
    cells = {term: percent_range(shares) for term, shares in by_term(score.coverage).items()}
    return cells | {"Bias": np.abs(score.bias).max(), "Ordinary regression": percent_range(score.ordinary_coverage)}


def _judged(run: ValidationRun, survey: Survey, score: Score, size: int) -> dict[str, Any]:
    row = _plain(score) | {term: run.band(shares, *COVERAGE, size) for term, shares in by_term(score.coverage).items()}
    # An interval is about four standard errors wide.
    row["Bias"] = run.at_most(row["Bias"], MOST_BIAS, score.width.max() / 4 / np.sqrt(size))
    if survey.sharing == "none":
        row["Width"] = run.at_most((score.width / score.ordinary_width).max(), MOST_WIDER, WIDTH_SD / np.sqrt(size), 2)
    return row


def across_sites(run: ValidationRun) -> list[Table]:
    size, designs = (QUICK_SURVEYS, [DESIGNS[k] for k in (0, 7, 11)]) if run.quick else (SURVEYS, DESIGNS)
    refined, published = both_questions(
        run, "compare", [(s, Settings()) for s in designs], size, "refined", "published"
    )
    others = dict(list(OTHER_SETTINGS.items())[:1]) if run.quick else OTHER_SETTINGS
    (further,) = both_questions(run, "compare settings", list(others.values()), size, "refined")
    design = (
        "Sites lie on a line, at z from −0.5 to 0.5. For the slope and the overall mean, φ1 = 0.35 + 0.3 z and "
        "φ2 = −0.3 − 0.6 z. For the difference and a group's mean, each half of the line has the φ of its middle. "
        "Sites add their own effects with sd 0.1. Their innovations are independent, correlated 0.5, or correlated "
        f"0.8 exp(−distance / 0.4). AR(2), `mle`, {size:,} simulated surveys for each design and question. Coverage is "
        "the range over φ1 and φ2. Bias is the largest of all terms, measured with a control variate of mean zero. The "
        "ordinary regression is of the same corrected estimates; Width is the largest ratio of our mean width to its. "
        f"Targets: coverage {percent_range(np.array(COVERAGE))}, bias at most {MOST_BIAS}, width at most {MOST_WIDER}. "
        f"In a full run, designs of {SMALLEST[0]} sites and {SMALLEST[1]} years have {CLOSER} times as many surveys."
    )
    terms = by_term(np.mean([score.coverage for score in refined], axis=0))
    together = {"Sites": "All"} | {
        term: run.band(shares, *COVERAGE, size * len(designs)) for term, shares in terms.items()
    }
    return [
        Table(
            "Means, differences and slopes: `refined`",
            design,
            [
                *(described(s) | _judged(run, s, score, size) for s, score in zip(designs, refined, strict=True)),
                together,
            ],
        ),
        Table(
            "Means, differences and slopes: `published`",
            "The same surveys. There is no target.",
            [described(s) | _plain(score) for s, score in zip(designs, published, strict=True)],
        ),
        Table(
            "Comparisons under other settings",
            f"`refined`, with {_USUAL.sites} sites, {_USUAL.years} years and synchrony {_USUAL.sharing}, but for the "
            "change named. The last two have a gradient of (0.1, −0.1) and site effects of 0.04. There is no target.",
            [{"Case": name} | _plain(score) for name, score in zip(others, further, strict=True)],
        ),
    ]
