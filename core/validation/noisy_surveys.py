"""Whether `compare` holds up when every site is observed with error."""

from dataclasses import replace
from typing import Any

import numpy as np

from ..analysis.comparing.noisy_sites import NoisySites
from ..numerics.observing import UNEVENNESS, with_error
from ..series import Series
from ..settings import Settings
from .across_sites import COVERAGE, SURVEYS, by_term, described, joined
from .judged_table import Table, percent_range
from .simulated_surveys import Drawn, Survey
from .survey_trials import Question, Score, trial
from .validation_run import ValidationRun

SHARE = 0.25
QUICK_SURVEYS = 48
MOST_BIAS, LEAST_COVERAGE = 0.05, 0.9
_USUAL = Survey(24, 31, "falling with distance")
# The likelihoods take nearly all the time. So surveys are fitted four together, and other designs are drawn from them.
TOGETHER = 4
_WHOLE = np.arange(TOGETHER * _USUAL.sites).reshape(TOGETHER, -1)
TAKEN = {8: _WHOLE[:, 1::3], 24: _WHOLE, 85: np.linspace(0, _WHOLE.size - 1, 85).round().astype(int)[None]}
# A survey, its median count if the error is that of counting, and the numbers of sites taken from it.
Case = tuple[Survey, int, tuple[int, ...]]
DESIGNS: list[Case] = [
    (replace(_USUAL, sharing="none"), 0, (24, 85)),
    (replace(_USUAL, sharing="0.5 throughout"), 0, (24,)),
    (_USUAL, 0, (24, 8)),
]
# A quarter of the surveys has to do for these.
OTHER_CASES = {
    "AR(1)": (replace(_USUAL, centre=(0.35,), gradient=(0.3,)), 0),
    "15 years": (replace(_USUAL, years=15), 0),
    "Strong cycles, φ = (1.2, −0.75)": (replace(_USUAL, centre=(1.2, -0.75), gradient=(0.1, -0.1), site_sd=0.04), 0),
    "Poisson counts, median 5": (_USUAL, 5),
}


def observed(drawn: Drawn, median: int, rng: np.random.Generator) -> NoisySites:
    """All the series, survey after survey."""
    if median:
        counts = np.concatenate(drawn.counted(median, rng))
        series = [Series("", np.log1p(own), transform="log", offset=1.0, raw=own) for own in counts]
    else:
        noisy = with_error(np.concatenate(drawn.standardised), SHARE, rng)
        series = [Series("", y, se=np.sqrt(own)) for y, own in zip(*noisy, strict=True)]
    return NoisySites.of(
        series, Settings(order=2 if drawn.phi.shape[2] == 2 else 1, error="poisson" if median else "se")
    )


def _scores(case: Case, rng: np.random.Generator, size: int) -> dict[int, Score]:
    """For each number of sites. The two halves are compared on the surveys of the gradient."""
    survey, median, sizes = case
    line = Question.gradient(survey)
    questions = line, replace(Question.groups(survey), expected=line.expected)
    trials: dict[int, list] = {count: [] for count in sizes}
    for _ in range(0, size, TOGETHER):
        drawn = survey.simulate(line.expected, TOGETHER, rng)
        everyone, luck = observed(drawn, median, rng), np.concatenate(drawn.luck)
        for rows in (rows for count in sizes for rows in TAKEN[count]):
            sites, asked = everyone.take(rows), [question.take(rows % survey.sites) for question in questions]
            trials[len(rows)].append(
                [
                    trial(q, sites.pooled(q.design, q.clusters), sites.estimates, luck[rows], sites.n, 0.95)
                    for q in asked
                ]
            )
    return {count: joined(*(Score(*means) for means in np.mean(found, axis=0))) for count, found in trials.items()}


def _cells(score: Score, run: ValidationRun | None = None, size: int = 0) -> dict[str, Any]:
    """Judged if there is a `run`."""
    bias, coverage = np.abs(score.bias).max(), by_term(score.coverage)
    cells: dict[str, Any] = {term: percent_range(shares) for term, shares in coverage.items()} | {"Bias": bias}
    if run:
        cells = {term: run.band(shares, LEAST_COVERAGE, 1, size) for term, shares in coverage.items()}
        cells["Bias"] = run.at_most(bias, MOST_BIAS, score.width.max() / 4 / np.sqrt(size))
    return cells | {"Bias of averaged posterior means": np.abs(score.ordinary_bias).max()}


def noisy_surveys(run: ValidationRun) -> list[Table]:
    size = QUICK_SURVEYS if run.quick else SURVEYS
    designs = [(_USUAL, 0, (24, 8))] if run.quick else DESIGNS
    others = {"AR(1)": OTHER_CASES["AR(1)"]} if run.quick else OTHER_CASES
    main = run.over("compare error", _scores, designs, size)
    found = {
        replace(case[0], sites=count): own[count] for case, own in zip(designs, main, strict=True) for count in own
    }
    cases = run.over("compare error cases", _scores, [(*case, (24,)) for case in others.values()], size // TOGETHER)
    further = {name: own[24] for name, own in zip(others, cases, strict=True)}
    if not run.quick:
        further["85 independent sites"] = found.pop(Survey(85, 31, "none"))
    # A survey's eight intervals are worth about four independent ones.
    mean = np.mean([score.coverage for score in found.values()])
    together = run.judge(f"{mean:.1%}", mean, *COVERAGE, np.sqrt(0.95 * 0.05 / (4 * size * len(found))))
    caption = (
        f"The surveys of the gradient, with {SHARE:.0%} of each series' variance from error whose variances are known, "
        f"and lognormal over the years with sd {UNEVENNESS}. The groups are the two halves of the line. {size:,} "
        f"simulated surveys a design; the 8 sites are every third of the 24. Targets: coverage at least "
        f"{LEAST_COVERAGE:.0%}, and {percent_range(np.array(COVERAGE))} on average; bias at most {MOST_BIAS}."
    )
    return [
        Table(
            "Comparisons with observation error",
            caption,
            [
                *(described(survey) | _cells(score, run, size) for survey, score in found.items()),
                {"Sites": "All", "Every term": together},
            ],
        ),
        Table(
            "Comparisons with observation error: other cases",
            f"{_USUAL.sites} sites, {_USUAL.years} years and synchrony {_USUAL.sharing}, but for the change named. "
            f"{size // 4} surveys each, so chance moves a coverage by up to {200 * np.sqrt(0.0475 / (size // 4)):.0f} "
            "points. The 85 sites are taken from four surveys of 24. There is no target.",
            [{"Case": name} | _cells(score) for name, score in further.items()],
        ),
    ]
