"""What counts as one replicate: a series, the series of one site, or a cluster that the user names."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...errors import InputError
from ...reading.guessing import vocabulary
from ..notes import Note
from ..outcomes import Outcomes
from .predictor import Predictor, attribute, has_value

NO_CLUSTERS = "none"
SITE_WORDS = {"site", "location", "locality"}


@dataclass(frozen=True, eq=False)
class Clusters:
    name: str  # empty if each series is its own
    codes: np.ndarray  # (S,): 0, 1, ...

    def __len__(self) -> int:
        return int(self.codes.max()) + 1


def is_site(name: str) -> bool:
    return vocabulary.is_key(name) and not SITE_WORDS.isdisjoint(vocabulary.words(name))


def site_columns(outcomes: Outcomes) -> list[str]:
    """The attributes that together say where a series was counted, as against what was counted, or in which season."""
    columns, labels = outcomes.attributes, [f" / {one.label} / " for one in outcomes.series]
    parts = [
        str(name)
        for name, values in columns.items()
        if all(f" / {value} / " in label for value, label in zip(values, labels, strict=True))
    ]
    for name in map(str, [*parts, *columns]):
        if is_site(name):
            # Sites may be numbered afresh in each region.
            return [*(part for part in parts if name in parts and vocabulary.is_broad(part)), name]
    what = vocabulary.mentions_species, vocabulary.is_season, vocabulary.is_kind
    where = [name for name in parts if not any(test(name) for test in what)]
    # The headings of a wide table are sites, unless its rows are.
    return [name for name in where if vocabulary.is_place(name)] or where or [n for n in parts if n == "variable"]


def clusters_of(
    outcomes: Outcomes, rows: np.ndarray, predictor: Predictor, asked: str | None
) -> tuple[Clusters, list[Note]]:
    """By the attribute `asked` for, or else by site. A series with no value of it stands alone."""
    single = Clusters("", np.arange(len(rows)))
    names = site_columns(outcomes) if asked is None else [] if asked == NO_CLUSTERS else [asked]
    if not names:
        return single, []
    columns = [attribute(outcomes, name).iloc[rows] for name in names]
    known = np.all([has_value(column) for column in columns], axis=0)
    keys = [np.where(known, pd.factorize(column)[0], -1 - single.codes) for column in columns]
    name = " and ".join(str(column.name) for column in columns)
    found = Clusters(name, np.unique(keys, axis=1, return_inverse=True)[1].ravel())
    if len(found) == len(rows):
        return single, [Note("no clusters", {"name": name})] if asked else []

    nested = predictor.kind != "mean" and len(set(zip(found.codes, predictor.x, strict=True))) == len(found)
    if len(found) == 1 or (nested and len(found) == predictor.design().shape[1]):
        if asked:
            raise InputError(
                f"With {name} as the replicate there {'is' if len(found) == 1 else 'are'} only {len(found)}, which "
                "leaves none to show how far replicates scatter. Choose smaller clusters."
            )
        # Sites that are compared by name are the question, and their series the replicates.
        return single, [Note("unreplicated", {"name": name})] if nested and predictor.name not in names else []
    labels = [outcomes.series[i].label for i in rows[~known]]
    return found, [Note("no cluster", {"labels": labels})] if labels else []
