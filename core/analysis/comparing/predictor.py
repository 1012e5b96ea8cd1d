"""What sites are compared by, as the design of a regression."""

from dataclasses import dataclass
from difflib import get_close_matches
from typing import Literal

import numpy as np
import pandas as pd

from ...errors import InputError
from ...numerics.ar import Array
from ..outcomes import Outcomes

Kind = Literal["mean", "groups", "gradient"]

MOST_GROUPS = 100
NAMES_LISTED = 12


def _listed(names: list[str]) -> str:
    return ", ".join(names[:NAMES_LISTED]) + (", …" if len(names) > NAMES_LISTED else "")


def attribute(outcomes: Outcomes, name: str) -> pd.Series:
    """A value for each row. "n", the series' length, is there for every file."""
    columns = {str(label): column for label, column in outcomes.attributes.items()}
    columns.setdefault("n", pd.Series(outcomes.extent.n))
    # The results table marks an attribute that is named as one of its own columns.
    name = name if name in columns else name.removesuffix(" (input)")
    alike = [label for label in columns if label.casefold() == name.strip().casefold()]
    if name in columns or len(alike) == 1:
        found = name if name in columns else alike[0]
        return columns[found].reset_index(drop=True).rename(found)
    own = [str(label) for label in outcomes.attributes]
    guess = "".join(f' Did you mean "{close}"?' for close in get_close_matches(name, own, 1))
    choices = f"The attributes are: {_listed(own)}." if own else "These series have no attributes."
    raise InputError(
        f'There is no attribute "{name}".{guess} {choices} An attribute is a column that has one value for each '
        "series, in the data or in a table of sites."
    )


def is_number(values: pd.Series) -> bool:
    return pd.api.types.is_numeric_dtype(values) and not pd.api.types.is_bool_dtype(values)


def has_value(values: pd.Series) -> np.ndarray:
    if is_number(values):
        return np.isfinite(values.to_numpy(dtype=float, na_value=np.nan))
    return (values.notna() & (values.astype("str").str.strip() != "")).to_numpy(dtype=bool)


def tells_apart(values: pd.Series) -> bool:
    """Whether it varies and, if it holds names, puts two series in a group on average."""
    known = values[has_value(values)]
    return 1 < known.nunique() <= (len(known) if is_number(known) else min(len(known) / 2, MOST_GROUPS))


@dataclass(frozen=True, eq=False)
class Predictor:
    kind: Kind
    name: str
    x: Array  # (S,): the attribute, or each site's group as 0, 1, ...
    groups: tuple[str, ...] = ()

    @classmethod
    def of(cls, values: pd.Series) -> "Predictor":
        """Of values that are all there. Groups are in alphabetical order, or in that of a pandas Categorical."""
        name = str(values.name)
        if values.nunique() == 1:
            shown = f"{values.iloc[0]:.10g}" if is_number(values) else values.iloc[0]
            raise InputError(
                f'Every series compared has the same {"length" if name == "n" else name}, "{shown}", so there is '
                "nothing to compare by. Choose another attribute, or none for the mean of all."
            )
        if is_number(values):
            return cls("gradient", name, values.to_numpy(dtype=float))
        ordered = isinstance(values.dtype, pd.CategoricalDtype)
        codes, groups = pd.factorize(values if ordered else values.astype("str"), sort=True)
        if len(groups) > MOST_GROUPS:
            raise InputError(f"{name} has {len(groups):,} different values; at most {MOST_GROUPS} groups are compared.")
        return cls("groups", name, codes.astype(float), tuple(map(str, groups)))

    def place_of(self, group: str) -> int:
        if self.kind != "groups":
            raise InputError("A reference group needs groups: compare by an attribute that holds names.")
        if group not in self.groups:
            raise InputError(
                f'No series compared has the {self.name} "{group}". The groups are: {_listed([*self.groups])}.'
            )
        return self.groups.index(group)

    def design(self, x: Array | None = None) -> Array:
        """The regression's rows for the sites, or at other values `x`. A gradient is centred and spans one unit."""
        x = self.x if x is None else x
        if self.kind == "groups":
            return np.eye(len(self.groups))[x.astype(int)]
        if self.kind == "gradient":
            return np.column_stack([np.ones(len(x)), (x - self.x.mean()) / np.ptp(self.x)])
        return np.ones((len(x), 1))
