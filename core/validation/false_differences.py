"""How often `compare` finds a difference where there is none, and how often it cautions."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.stats import ttest_1samp

from ..analysis.comparing.confounders import abundance_notes, neighbour_notes
from ..analysis.comparing.predictor import Predictor
from ..analysis.comparing.regressed_sites import regressed_sites
from ..analysis.experiment import covers
from ..inference.pooling import Pooled, pool
from ..inference.simulated_correction import regress
from ..series import Series
from ..settings import Settings
from .judged_table import Table
from .noisy_surveys import SHARE, observed
from .simulated_surveys import Survey
from .survey_trials import Question, corrected, drawn_in_parts, fitted
from .validation_run import ValidationRun

SURVEYS, NOISY_SURVEYS, CAUTIONED = 4000, 1000, 1000
MOST_FALSE, LEAST_CAUTIONED = 0.075, 0.9
# With error, surveys are drawn from the places of so many, which are fitted once.
FITTED_SURVEYS = 100
# Of the log of a site's median count, about its group's.
SITE_ABUNDANCE_SD = 0.5


@dataclass(frozen=True)
class Null:
    """Sites with the same expected φ. The `first` are one group and the rest another; with none it is a gradient."""

    survey: Survey
    first: int
    together: int = 1  # series in a cluster
    medians: tuple[int, int] | None = None  # of the counts, at the two ends of the attribute
    area: float = 1.0  # counts are divided by it, to give densities

    @property
    def predictor(self) -> Predictor:
        second = (np.arange(self.survey.sites) >= self.first).astype(float)
        return Predictor("groups", "", second, ("", "")) if self.first else Predictor("gradient", "", self.survey.z)

    @property
    def question(self) -> Question:
        contrast = np.array([[-1.0 * bool(self.first), 1]])
        return Question(self.survey.truth(0 * self.survey.z), self.predictor.design(), contrast, bool(self.first))

    @property
    def clusters(self) -> np.ndarray | None:
        return np.arange(self.survey.sites) // self.together if self.together > 1 else self.question.clusters


_ALIKE = Survey(24, 31, "none")
_NESTED = Survey(48, 31, "none", site_sd=0.05, nested=4, place_sd=0.15)
_UNEQUAL = Survey(36, 31, "none", site_sd=(0.3,) * 6 + (0.05,) * 30)
_PATCHY = Survey(40, 31, "none", site_sd=0.05, place_sd=0.15, place_reach=0.1)
NESTED, UNEQUAL = "12 sites of 4 series", "6 sites with sd 0.3, 30 with sd 0.05"
REPLICATES = {
    NESTED: Null(_NESTED, 24, 4),
    "The same, along a gradient": Null(_NESTED, 0, 4),
    "The same, 3 sites against 9": Null(_NESTED, 12, 4),
    "The same, synchrony falling with distance": Null(replace(_NESTED, sharing="falling with distance"), 24, 4),
    "6 sites of 4 series, 15 years": Null(replace(_NESTED, sites=24, years=15), 12, 4),
    UNEQUAL: Null(_UNEQUAL, 6),
    "The same, synchrony 0.5": Null(replace(_UNEQUAL, sharing="0.5 throughout"), 6),
    "The same, 15 years": Null(replace(_UNEQUAL, years=15), 6),
}
ABUNDANCE = {
    "Median counts 5 against 50": Null(_ALIKE, 12, medians=(5, 50)),
    "The same, as densities": Null(_ALIKE, 12, medians=(5, 50), area=370),
    "The same, along a gradient": Null(_ALIKE, 0, medians=(5, 50)),
    "The same, 8 sites": Null(replace(_ALIKE, sites=8), 4, medians=(5, 50)),
    "Median counts 5 against 15": Null(_ALIKE, 12, medians=(5, 15)),
}
OTHERS = {
    "Median counts of 5 in both": Null(_ALIKE, 12, medians=(5, 5)),
    "Median counts of 5 in both, 8 sites": Null(replace(_ALIKE, sites=8), 4, medians=(5, 5)),
    "40 sites, neighbours' φ alike": Null(_PATCHY, 20),
    "The same, in 8 clusters": Null(_PATCHY, 20, 5),
    "The same, in 4 clusters": Null(_PATCHY, 20, 10),
    "24 sites, synchrony falling with distance": Null(replace(_ALIKE, sharing="falling with distance"), 12),
}
EFFECTS = {
    "24 sites, 31 years, synchrony 0.5": (Survey(24, 31, "0.5 throughout"), 1.0),
    "8 sites, 15 years, synchrony 0.5": (Survey(8, 15, "0.5 throughout"), 1.0),
    "85 sites, 15 years, synchrony 0.5": (Survey(85, 15, "0.5 throughout"), 1.0),
    "24 sites, 15 years, synchrony falling with distance": (Survey(24, 15, "falling with distance"), 1.0),
    "24 sites, 20 years, synchrony 0.5, weather correlated 0.5": (Survey(24, 20, "0.5 throughout"), 0.5),
}


def _false(pooled: Pooled, question: Question) -> np.ndarray:
    return pooled.contrasts(question.contrasts).p_value[..., 0, :] < 0.05


def _plain(case: Null, rng: np.random.Generator, size: int) -> dict[str, float]:
    survey, question, predictor, settings = case.survey, case.question, case.predictor, Settings()
    codes, along = np.arange(survey.sites) // case.together, (predictor.x - predictor.x.min()) / np.ptp(predictor.x)
    found: dict[str, list] = {name: [] for name in ("As equal replicates", "False", "On abundance", "On neighbours")}
    for drawn in drawn_in_parts(survey, question, size, rng):
        if case.medians:
            luck = rng.lognormal(0, SITE_ABUNDANCE_SD, (*drawn.values.shape[:2], 1))
            raw = drawn.counted(case.medians[0] * np.divide(*case.medians[::-1]) ** along[:, None] * luck, rng)
            drawn = replace(drawn, values=np.log1p(raw))
            for own in raw / case.area:
                series = [Series("", x, transform="log", raw=x) for x in own]
                found["On abundance"].append([bool(abundance_notes(series, predictor))])
        for _, sites in corrected(fitted(drawn, settings), question.design, settings):
            pooled = pool(sites, question.design, case.clusters)
            found["False"].extend(_false(pooled, question))
            found["As equal replicates"].extend(_false(replace(pooled, scatter=None), question))
            for residuals in pooled.residuals if case not in REPLICATES.values() else ():
                found["On neighbours"].append(
                    [bool(neighbour_notes(survey.z[:, None], residuals, question.design, codes))]
                )
    return {name: np.mean(shares, axis=0).max() for name, shares in found.items() if shares}


def _noisy(case: Null, rng: np.random.Generator, size: int) -> dict[str, float]:
    survey, question, found = case.survey, case.question, []
    fits = min(FITTED_SURVEYS, size)
    everyone = observed(survey.simulate(question.expected, fits, rng), 0, rng)
    for _ in range(size):
        source = rng.integers(fits, size=survey.sites // survey.nested).repeat(survey.nested)
        pooled = everyone.take(source * survey.sites + np.arange(survey.sites)).pooled(question.design, case.clusters)
        found.append([_false(one, question) for one in (replace(pooled, scatter=None), pooled)])
    return dict(zip(("As equal replicates", "False"), np.mean(found, axis=0).max(axis=1), strict=True))


def _effects(case: tuple[Survey, float], rng: np.random.Generator, size: int) -> dict[str, float]:
    """Weather that has no effect, and is correlated as `alike` between sites."""
    (survey, alike), settings, found = case, Settings(), []
    question = Question.groups(replace(survey, gradient=(0, 0)))
    truth = np.array([*survey.centre, 0])
    for drawn in drawn_in_parts(survey, question, size, rng):
        for x in drawn.values:
            z = np.sqrt(alike) * rng.standard_normal(survey.years) + np.sqrt(1 - alike) * rng.standard_normal(x.shape)
            series = [Series("", own, covariates=weather[:, None]) for own, weather in zip(x, z, strict=True)]
            parts = regressed_sites(series, regress(x, z[..., None], 2), np.arange(len(x)), settings)
            limits = np.hstack([pool(one, np.ones((len(x), 1))).contrasts(np.eye(1)).limits(0.95) for one in parts])
            difference = (
                pool(parts[1], question.design, question.clusters).contrasts(question.contrasts[1:]).p_value.item()
            )
            plain = ttest_1samp(parts[1].estimates[:, 0], 0).pvalue
            found.append([plain < 0.05, difference < 0.05, *~covers(limits[0], truth)])
    plain, difference, *phi, effect = np.mean(found, axis=0)
    return {"Plain t test": plain, "False": effect, "False difference": difference, "Mean φ covered": 1 - max(phi)}


def _row(run: ValidationRun, name: str, shares: dict[str, float], size: int, judged: str = "") -> dict[str, Any]:
    row: dict[str, Any] = {"Case": name} | {title: f"{share:.1%}" for title, share in shares.items()}
    if judged:
        low, high = (0, MOST_FALSE) if judged == "False" else (LEAST_CAUTIONED, 1)
        row[judged] = run.judge(row[judged], shares[judged], low, high, np.sqrt(0.05 * 0.95 / size))
    return row


def false_differences(run: ValidationRun) -> list[Table]:
    def rows(cases: dict[str, Any], measure: Any, size: int, judged: str = "") -> list[dict[str, Any]]:
        found = run.over(f"compare {next(iter(cases))} {size}", measure, cases.values(), size)
        return [_row(run, name, shares, size, judged) for name, shares in zip(cases, found, strict=True)]

    size, few = (1000, 50) if run.quick else (SURVEYS, CAUTIONED)
    chosen = {name: REPLICATES[name] for name in (NESTED, UNEQUAL)}
    replicates = rows(chosen if run.quick else REPLICATES, _plain, size, "False")
    if not run.quick:
        replicates += rows(
            {f"{name}, with error": case for name, case in chosen.items()}, _noisy, NOISY_SURVEYS, "False"
        )
    return [
        Table(
            "False differences: what counts as a replicate",
            "Two groups, or a gradient, with the same expected φ = (0.35, −0.3); 31 years and default settings. Series "
            "of one site share an effect with sd 0.15, and add their own with sd 0.05. False is the share of surveys "
            "with p < 0.05, for the worse of φ1 and φ2; beside it is that share were all series taken as equal "
            f"replicates. {size:,} simulated surveys each. With error, {SHARE:.0%} of the variance, {NOISY_SURVEYS:,} "
            f"are drawn from the sites of {FITTED_SURVEYS}. Target: at most {MOST_FALSE:.1%}.",
            replicates,
        ),
        Table(
            "False differences: the cautions",
            "The same dynamics again, and how often each caution is given. Counts are Poisson, and the logs of the "
            f"sites' medians scatter with sd {SITE_ABUNDANCE_SD}. Alike neighbours share an effect with sd 0.15 that "
            f"is correlated exp(−distance / 0.1). {few:,} simulated surveys each, of 24 sites unless stated. Target: "
            f"the caution on abundance in at least {LEAST_CAUTIONED:.0%} where the counts differ.",
            [*rows(ABUNDANCE, _plain, few, "On abundance"), *rows(OTHERS, _plain, few)],
        ),
        Table(
            "False mean effects of a covariate",
            "White-noise weather with no effect, the same at every site unless stated. False is the share of surveys "
            "with p < 0.05 for the mean effect; the difference is between two halves of the sites. "
            f"{few:,} simulated surveys each. Target: at most {MOST_FALSE:.1%}.",
            rows(dict([*EFFECTS.items()][: 1 if run.quick else None]), _effects, few, "False"),
        ),
    ]
