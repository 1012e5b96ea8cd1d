"""The results table, written from the typed outcomes: its columns, in their order."""

from collections.abc import Iterable
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from .analysis.outcomes import Outcomes, analyse_series
from .analysis.terms import EFFECT_ENDINGS, effect_names
from .inference import ecology, regulation
from .messages import Interface
from .prose.note_sentences import in_words
from .settings import Settings
from .version import __version__

Columns = dict[str, Any]


def _numbers(values: Any) -> Any:
    """Whole numbers stay whole beside missing ones."""
    values = np.asarray(values, dtype=float)
    known = values[~np.isnan(values)]
    return pd.array(
        values, dtype="Int64" if ((known == np.round(known)) & (np.abs(known) < 2**53)).all() else "Float64"
    )


def _text(values: Any) -> Any:
    return pd.array(list(map(str, values)), dtype="str")


def _identity(outcomes: Outcomes, interface: Interface) -> Columns:
    return {
        "series": _text(one.label for one in outcomes.series),
        "status": _text(np.where(outcomes.fits.fitted, "ok", "skipped")),
        "note": _text(in_words(notes, interface) for notes in outcomes.notes),
        "n": _numbers(outcomes.extent.n),
        "first_year": _numbers(outcomes.extent.first),
        "last_year": _numbers(outcomes.extent.last),
    }


def _estimates(outcomes: Outcomes) -> Columns:
    fits, columns = outcomes.fits, {}
    kinds = {"hat": (fits.phi_hat, fits.ci_hat), "correct": (fits.phi_correct, fits.ci_correct)}
    for kind, (phi, limits) in kinds.items():
        values = np.full((len(outcomes), 2, 3), np.nan)
        values[:, : phi.shape[1]] = np.concatenate([phi[..., None], limits], axis=-1)
        for i, j in np.ndindex(2, 3):
            columns[f"phi{i + 1}_{kind}{('', '_lower', '_upper')[j]}"] = values[:, i, j]
    # An AR(1) row among AR(2) rows has no φ2, which for its meaning is a φ2 of zero.
    points = {kind: np.column_stack([phi[:, :1], np.nan_to_num(phi[:, 1:])]) for kind, (phi, _) in kinds.items()}
    columns |= {f"regime_{kind}": _text(ecology.regime(phi)) for kind, phi in points.items()}
    return columns | {f"period_{kind}": ecology.period(phi) * outcomes.extent.step for kind, phi in points.items()}


def _settings(outcomes: Outcomes) -> Columns:
    settings, given = outcomes.settings, outcomes.given
    columns = {
        "order": settings.order,
        "method": settings.method_used,
        "correction": settings.correction_used,
        "level": settings.level,
        "transform": _text(one.transform for one in outcomes.series),
        "offset": np.array([one.offset for one in outcomes.series], dtype=float),
        "trend": settings.trend,
        "gaps": settings.gaps,
        "version": __version__,
    }
    if given is not None:
        columns |= {"order": [model.order for model in given], "method": _text(model.method for model in given)}
        columns |= {"transform": "", "offset": np.nan, "gaps": ""}
    return columns


def _further(outcomes: Outcomes) -> Columns:
    """These follow the user's attributes. A new column goes last, so that no earlier one moves."""
    fits, step = outcomes.fits, outcomes.extent.step
    return {
        "cycle": _text(fits.cycle),
        "period_lower": fits.ci_period[:, 0] * step,
        "period_upper": fits.ci_period[:, 1] * step,
        "slope": fits.slope / step,
        "n_missing": _numbers(outcomes.extent.missing),
        "interval": _text(fits.interval),
        "time_step": step,
        "error": outcomes.settings.error,
        "cv": np.nan if outcomes.settings.cv is None else float(outcomes.settings.cv),
        "error_share": fits.error_share,
        "cycle_probability": fits.cycle_probability,
        "regulation": _text(regulation.verdicts(fits.regulation_p, outcomes.settings.level)),
        "regulation_p": fits.regulation_p,
    }


def _effects(outcomes: Outcomes) -> Columns:
    """These come last of all."""
    columns: Columns = {}
    if effects := outcomes.effects:
        for j, (term, covariate) in enumerate(zip(outcomes.terms[effects.order :], effects.covariates, strict=True)):
            more = {"p": effects.p[:, j], "sd": effects.sd[:, j], "label": term.label, "alignment": covariate.alignment}
            own = term.columns() | {f"{term.name}_{ending}": values for ending, values in more.items()}
            columns |= {term.name + ending: own[term.name + ending] for ending in EFFECT_ENDINGS}
    return columns


def results_table(outcomes: Outcomes, interface: Interface = "flags") -> pd.DataFrame:
    """Row i is series i. `interface` says how the `note` column words its remedies."""
    columns = _identity(outcomes, interface) | _estimates(outcomes) | _settings(outcomes)
    further = _further(outcomes) | _effects(outcomes)
    for label, column in outcomes.attributes.items():
        name = str(label)
        while name in columns or name in further:
            name += " (input)"
        columns[name] = column.array
    return pd.DataFrame(columns | further, index=pd.RangeIndex(len(outcomes)))


def stacked_table(parts: Iterable[Outcomes], interface: Interface = "flags") -> pd.DataFrame:
    """The rows of several analyses, one below the other."""
    return pd.concat([results_table(part, interface) for part in parts], ignore_index=True)


@cache
def own_columns() -> tuple[str, ...]:
    """The columns that every results table has."""
    return tuple(results_table(analyse_series([], Settings())))


def attribute_columns(table: pd.DataFrame) -> tuple[str, ...]:
    """The user's own columns, wherever they stand."""
    ours = {*own_columns(), *(name + ending for name in effect_names(table) for ending in EFFECT_ENDINGS)}
    return tuple(name for name in table if name not in ours)
