"""The choices that define an analysis."""

import math
from dataclasses import dataclass, replace
from numbers import Real
from typing import Literal, get_args

from .errors import InputError
from .messages import Message, choice

Order = Literal[1, 2]
Method = Literal["mle", "cmle", "burg", "yw", "ols"]
Correction = Literal["published", "refined"]
Trend = Literal["none", "linear"]
Gaps = Literal["auto", "longest-run"]
TransformChoice = Literal["auto", "log", "none"]
Error = Literal["none", "poisson", "se", "cv", "census", "visits"]

CHOICES: dict[str, tuple] = {
    "order": get_args(Order),
    "method": get_args(Method),
    "correction": get_args(Correction),
    "trend": get_args(Trend),
    "gaps": get_args(Gaps),
    "transform": get_args(TransformChoice),
    "error": get_args(Error),
}

METHOD_NAMES: dict[str, str] = {
    "mle": "Exact maximum likelihood",
    "cmle": "Conditional maximum likelihood (R's ar)",
    "burg": "Burg",
    "yw": "Yule-Walker",
    "ols": "Least squares",
}

MIN_N = 10
PAPER_MAX_N = 50
MAX_N = 10_000
# A larger coefficient of variation is a percentage typed by mistake.
MAX_CV = 3


@dataclass(frozen=True)
class Settings:
    """Everything but the data. Hashable, and checked when it is made."""

    order: Order = 2
    method: Method = "mle"
    level: float = 0.95
    correction: Correction = "published"
    trend: Trend = "none"
    gaps: Gaps = "auto"
    transform: TransformChoice = "auto"
    offset: float | None = None
    error: Error = "none"
    cv: float | None = None
    covariate: tuple[str, ...] = ()  # each NAME[:LAG[:MONTHS]]

    def __post_init__(self) -> None:
        for name, allowed in CHOICES.items():
            value = getattr(self, name)
            if isinstance(value, bool) or not isinstance(value, Real | str) or value not in allowed:
                raise InputError(f"Unknown {name} {value!r}. Choose one of: {', '.join(map(str, allowed))}.")
            object.__setattr__(self, name, allowed[allowed.index(value)])
        if not (isinstance(self.level, Real) and 0 < self.level < 1):
            raise InputError(f"The level is {self.level!r}; it must lie between 0 and 1, such as 0.95 for 95%.")
        if self.offset is not None and not (isinstance(self.offset, Real) and math.isfinite(self.offset)):
            raise InputError(f"The offset is {self.offset!r}; it must be a number, such as 1.")
        self._check_cv()
        self._check_covariates()

    def _check_covariates(self) -> None:
        given: object = () if self.covariate is None else self.covariate
        given = [given] if isinstance(given, str) else given
        if not isinstance(given, list | tuple) or not all(isinstance(one, str) for one in given):
            raise InputError(
                f'The covariate is {self.covariate!r}; it must be a name or a list of them, such as "nao:1".'
            )
        object.__setattr__(self, "covariate", tuple(given))
        if given and self.models_error:
            text = "Covariates and observation error cannot be modelled together."
            remedy = choice("Leave the covariates out, or keep them and leave the error uncorrected", error="none")
            raise InputError(Message("covariates with error", text, (remedy,)))

    def _check_cv(self) -> None:
        if self.cv is None:
            if self.error == "cv":
                text = "The error is to follow from a coefficient of variation, and none is given."
                raise InputError(Message("no cv", text, (choice("Give one, such as 0.2 for 20%", cv=...),)))
        elif isinstance(self.cv, bool) or not (isinstance(self.cv, Real) and 0 <= self.cv <= MAX_CV):
            raise InputError(f"The CV is {self.cv!r}; it must lie from 0 to {MAX_CV}, such as 0.2 for 20%.")
        elif self.error != "cv":
            text = f"A coefficient of variation is given, but the error is set to {self.error}."
            raise InputError(Message("unused cv", text, (choice("Leave it out, or use it", error="cv"),)))

    @property
    def estimator(self) -> Method:
        """The computation behind `method`: R's "conditional MLE" maximises the exact likelihood too."""
        return "mle" if self.method == "cmle" else self.method

    @property
    def models_error(self) -> bool:
        """If so, a state-space model takes the place of `correction`, and `method` gives only the originals."""
        return self.error not in ("none", "census")

    @property
    def method_used(self) -> Method:
        return "ols" if self.covariate else self.method

    @property
    def correction_used(self) -> str:
        return "simulation" if self.covariate else "state-space" if self.models_error else self.correction

    @property
    def alone(self) -> "Settings":
        """For the series without their covariates. Like the regression, maximum likelihood takes series with gaps."""
        return replace(self, covariate=(), method="mle") if self.covariate else self

    @property
    def linear(self) -> bool:
        return self.trend == "linear"
