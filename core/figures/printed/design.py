"""The choices that define a figure for print. This file does not load Matplotlib."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal, get_args

from ...errors import InputError

Kind = Literal["triangle", "forest", "attribute", "series", "effects", "seasons", "forecast"]
Width = Literal["single", "double"]
Coefficient = Literal["both", "phi1", "phi2"]

DESIGN_CHOICES: dict[str, tuple[str, ...]] = {
    "kind": get_args(Kind),
    "width": get_args(Width),
    "coefficient": get_args(Coefficient),
}
MILLIMETRES = {"single": 85, "double": 175}
"""The width of one column of a journal's page, and of two."""
FORMATS = {"pdf": "application/pdf", "svg": "image/svg+xml", "png": "image/png", "tiff": "image/tiff"}
DPI = 600


def renamings(given: Any) -> tuple[tuple[str, str], ...]:
    """From a mapping, from pairs, or from texts such as "S1=North shore"."""
    entries = [given] if isinstance(given, str) else given.items() if isinstance(given, Mapping) else given or ()
    try:
        return tuple(
            (str(old), str(new)) for old, new in (one.split("=", 1) if isinstance(one, str) else one for one in entries)
        )
    except (TypeError, ValueError):
        raise InputError(
            f'Cannot rename by {given!r}. Give the old name and the new, as in "S1=North shore".'
        ) from None


@dataclass(frozen=True)
class Design:
    """`colour`, `by` and `sort` name columns of the results table. None leaves a switch to the kind of figure.

    `rename` pairs a series, a group, a column or an axis (phi1, phi2, an effect, year, value) with its name in print.
    """

    kind: Kind = "triangle"
    colour: str | None = None
    by: str | None = None
    coefficient: Coefficient = "both"
    sort: str | None = None
    width: Width = "double"
    greyscale: bool = False
    originals: bool = True
    intervals: bool | None = None
    labels: bool | None = None
    means: bool | None = None
    zoom: bool = False
    cluster: str | None = None
    rename: tuple[tuple[str, str], ...] = ()

    def __post_init__(self) -> None:
        for name, allowed in DESIGN_CHOICES.items():
            value = getattr(self, name)
            if not isinstance(value, str) or value not in allowed:
                raise InputError(f"Unknown {name} {value!r}. Choose one of: {', '.join(allowed)}.")
        object.__setattr__(self, "rename", renamings(self.rename))

    @property
    def is_forest(self) -> bool:
        return self.kind in ("forest", "effects")

    @property
    def with_intervals(self) -> bool:
        return self.is_forest if self.intervals is None else bool(self.intervals)

    @property
    def with_means(self) -> bool:
        """Whether the comparison of the sites is drawn: their mean, their groups' means, or a fitted line."""
        return self.kind in ("triangle", "attribute") and (
            self.by is not None if self.means is None else bool(self.means)
        )

    @property
    def with_labels(self) -> bool:
        return self.is_forest if self.labels is None else bool(self.labels)
