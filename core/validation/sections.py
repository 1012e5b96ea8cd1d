"""Runs the chosen sections of `validate` and writes them up as Markdown."""

from collections.abc import Callable, Sequence

from tqdm import tqdm

from .across_sites import across_sites
from .against_r import accuracy, agreement
from .broken_models import broken_models
from .covariate_trials import covariate_trials
from .false_differences import false_differences
from .forecast_trials import forecast_trials
from .intervals import refined_intervals
from .judged_table import Table
from .noisy_surveys import noisy_surveys
from .observation_error import observation_error
from .paper_comparison import paper_tables
from .random_walks import regulation_and_trends
from .real_series import real_series
from .repeated_visits import error_of_visits
from .sparse import sparse_series
from .two_seasons import two_seasons
from .validation_run import ValidationRun

SECTIONS: dict[str, Callable[[ValidationRun], list[Table]]] = {
    "reference": agreement,
    "paper": paper_tables,
    "accuracy": accuracy,
    "refined": refined_intervals,
    "real": real_series,
    "sparse": sparse_series,
    "regulation": regulation_and_trends,
    "broken": broken_models,
    "error": observation_error,
    "visits": error_of_visits,
    "compare": lambda run: [*across_sites(run), *false_differences(run), *noisy_surveys(run)],
    "covariates": covariate_trials,
    "seasons": two_seasons,
    "forecast": forecast_trials,
}


def validate(sections: Sequence[str], seed: int, quick: bool, workers: int) -> tuple[str, bool]:
    """The report, and whether every target was met or its difference explained."""
    run = ValidationRun(seed, quick, workers)
    tables = [table for name in tqdm(sections, "validating", unit="section") for table in SECTIONS[name](run)]
    off = [cell for table in tables for cell in table.off_target]
    missed = sum(not cell.explained for cell in off)
    verdict = f"Targets missed, marked ✗: {missed}. Differences explained, marked †: {len(off) - missed}."
    return "\n".join([*(table.markdown() for table in tables), verdict, ""]), not missed
