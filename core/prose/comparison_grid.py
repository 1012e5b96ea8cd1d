"""A comparison as a small table of text, for the page and for print."""

import numpy as np
import pandas as pd

from ..analysis.comparing import Comparison, Mean, Term
from . import wording
from .comparison_sentences import (
    amount,
    attribute_name,
    decimals,
    p_text,
    readable_slope,
    spread_around,
    with_limits,
    worth,
)
from .headline import Fact


def _title(comparison: Comparison, term: Term, mean: Mean | None) -> str:
    name = attribute_name(comparison)
    if term.name == "slope":
        return f"Slope per {readable_slope(comparison)[1]}"
    if mean is None:
        return f"{term.group} − {comparison.reference}"
    if comparison.kind == "gradient":
        return f"{'Mean, at' if mean is comparison.means[0] else 'At'} {name} {amount(mean.at)}"
    return term.group or "Mean"


def _row(comparison: Comparison, term: Term, mean: Mean | None = None) -> dict[str, str]:
    row = {"Term": _title(comparison, term, mean), "Series": f"{term.n_series:,}"}
    p = term.p_holm if term.name == "difference" else term.p_value
    for k, label in enumerate(comparison.coefficients.values()):
        is_phi = k < comparison.settings.order
        title = label if is_phi else f"Effect of {label}"
        row[f"{title} ({wording.percent(comparison.settings.level)} interval)"] = with_limits(term, k)
        if comparison.effects or not is_phi:
            row[f"p, {label}"] = p_text(p[k])
        if is_phi:
            row[f"Original {label}"] = wording.number(term.original[k], decimals(term, k))
    if comparison.settings.order == 2:
        row["Verdict"], period = mean.cycle if mean else "", ""
        if mean and np.isfinite(mean.period):
            limits = wording.period_span(*mean.period_limits) if np.isfinite(mean.period_limits[1]) else ""
            period = f"{mean.period:.1f} ({limits})" if limits else f"{mean.period:.1f}"
        row[f"Period ({comparison.time_unit}s)"] = period
    return row


def rounded(comparison: Comparison) -> pd.DataFrame:
    """A row for each mean, each end of a gradient, and each difference or slope."""
    means = (*comparison.means, *(comparison.band.ends if comparison.band else ()))
    effects = (readable_slope(comparison)[0],) if comparison.band else comparison.effects
    rows = [*(_row(comparison, m.term, m) for m in means), *(_row(comparison, term) for term in effects)]
    return pd.DataFrame(rows)


def grid_caption(comparison: Comparison) -> str:
    holm = f" The p-values allow for {len(comparison.effects)} comparisons (Holm); the intervals do not."
    unit = " An effect is the change in growth for one unit of its covariate." * bool(comparison.drivers)
    return f"Original is the same figure from the uncorrected estimates.{unit}{holm * (len(comparison.effects) > 1)}"


def comparison_facts(comparison: Comparison) -> list[Fact]:
    symbols = wording.symbols(comparison.settings.order).values()
    sds = ", ".join(f"{s}\N{NO-BREAK SPACE}{sd:.2f}" for s, sd in zip(symbols, comparison.between_sd, strict=False))
    clusters, size = comparison.clusters, f"{len(comparison.rows):,}"
    replicates = f"in {len(clusters):,} replicates, one for each {clusters.name}" if clusters.name else ""
    return [
        Fact("Series compared", size, replicates or "longer ones count for more"),
        Fact("Synchrony", wording.number(comparison.synchrony), "mean correlation of the sites' good and bad years"),
        Fact(
            "As good as independent", f"{worth(comparison)} of {size} series", "for their mean φ, given that synchrony"
        ),
        Fact("Variation among sites", sds, f"SD around {spread_around(comparison)}, less sampling error"),
    ]
