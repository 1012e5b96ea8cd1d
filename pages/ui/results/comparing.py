"""The comparison that the visitor has chosen. The Compare page shows it, and the downloads follow it."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

import pandas as pd

from core.analysis.analysis import Analysis
from core.analysis.comparing import Comparison, compare_series
from core.analysis.comparing.clusters import NO_CLUSTERS, is_site, site_columns
from core.analysis.comparing.comparer import LEAST_SPARE
from core.analysis.comparing.predictor import MOST_GROUPS, Predictor, has_value, is_number, tells_apart
from core.analysis.fitting import Progress
from core.analysis.selection import numbers_first
from core.errors import InputError
from core.prose.wording import column_name
from core.reading.guessing.vocabulary import is_id
from core.results_table import attribute_columns

from ..visitor import state
from ..visitor.kept import Kept
from ..visitor.memory import recall_of, recall_slow
from .filters import View

NOTHING = "(nothing)"
BY, REFERENCE, CLUSTER = Kept("by", ""), Kept("reference", ""), Kept("cluster", "")
COMPARISONS_KEPT = 6


def _possible(values: pd.Series) -> bool:
    known = values[has_value(values)]
    return 1 < known.nunique() <= (len(known) if is_number(known) else min(len(known) - LEAST_SPARE, MOST_GROUPS))


def _offers(table: pd.DataFrame) -> dict[str, str]:
    useful = [name for name in attribute_columns(table) if tells_apart(table[name])]
    useful = [name for name in useful if not (is_site(name) or is_id(name))]
    names = [*numbers_first(table, useful), NOTHING]
    names += [name for name in (*attribute_columns(table), "n") if name not in useful and _possible(table[name])]
    return {name: "Nothing: the mean of all" if name == NOTHING else column_name(name) for name in names}


def offers(view: View) -> dict[str, str]:
    """What series can be compared by, the likeliest question first."""
    return recall_of(_offers, view.everything)


def attribute(view: View) -> str | None:
    """None until the visitor has opened the page, so that no report answers a question that was never asked."""
    return BY.value if BY.value not in ("", NOTHING) else None


def cluster_offers(analysis: Analysis) -> dict[str, str]:
    """What can count as one replicate, the default first."""
    table, site = analysis.outcomes.attributes, site_columns(analysis.outcomes)
    shared = [str(name) for name, values in table.items() if 1 < values.nunique() < values.count()]
    others = {name: f"Each {name}" for name in shared if [name] != site}
    if site and table.duplicated(site).any():
        return {"": f"Each {' and '.join(site)}", **others, NO_CLUSTERS: "Each series"}
    return {"": "Each series", **others}


def cluster() -> str | None:
    return CLUSTER.value or None


def groups(view: View) -> tuple[str, ...]:
    """Those that can be the reference."""
    if (name := attribute(view)) and name in view.fitted:
        values = view.fitted[name][has_value(view.fitted[name])]
        with suppress(InputError):
            return Predictor.of(values).groups
    return ()


def _reference(view: View) -> str | None:
    return REFERENCE.value if REFERENCE.value in groups(view) else None


def comparer(analysis: Analysis, view: View) -> Callable[..., Comparison]:
    """Makes the comparison as it is chosen now. It uses no Streamlit, so it can be called later, in any thread."""
    name = attribute(view)
    by = view.table[name] if name in offers(view) else name
    return partial(compare_series, analysis.outcomes, view.table.index, by, _reference(view), cluster=cluster())


def chosen(analysis: Analysis, view: View) -> Comparison:
    """Of the series that the filter keeps. Raises InputError with the reason why there is none."""
    compare = comparer(analysis, view)

    def attempt(report: Progress) -> Comparison | InputError:
        try:
            return compare(report)
        except InputError as error:
            return error.with_traceback(None)

    question = attribute(view), _reference(view), cluster()
    key = state.reading_key("comparison"), analysis.settings, view.filter, question
    outcome = recall_slow("comparison", key, attempt, COMPARISONS_KEPT, "Comparing…")
    if isinstance(outcome, InputError):
        raise outcome.with_traceback(None)
    return outcome
