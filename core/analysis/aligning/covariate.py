"""One covariate as the user writes it: NAME[:LAG[:MONTHS]]."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...errors import InputError
from ...reading.assembly.times import MONTHS
from ...reading.covariate_table import month_number
from ...reading.phrases import figure, quote

MAX_COVARIATES = 5
MAX_LAG = 50
_SPEC = re.compile(r"(.+?)(?::\s*([-+]?[\d.]*)\s*(?::([^:]*))?)?", re.DOTALL)
_LOG = re.compile(r"(?:log|ln)\((.+?)(?:\+\s*(\d+\.?\d*|\.\d+)\s*)?\)", re.IGNORECASE | re.DOTALL)


@dataclass(frozen=True)
class Covariate:
    """The value of the year t − `lag` acts on growth from t − 1 to t. `months` belong to the year of the last one."""

    name: str
    lag: int = 0
    months: tuple[int, ...] = ()
    logged: bool = False
    offset: float = 0.0
    origin: str = ""
    """Where it was found, in words; like `alignment`, known once it has met the data."""
    alignment: str = ""

    @property
    def window(self) -> str:
        ends = dict.fromkeys(self.months[:1] + self.months[-1:])
        return "-".join(MONTHS[month - 1].title() for month in ends)

    def _formula(self, inner: str) -> str:
        return f"log({inner}{f' + {figure(self.offset)}' * bool(self.offset)})" if self.logged else inner

    @property
    def text(self) -> str:
        return f"{self._formula(self.name)}:{self.lag}" + f":{self.window}" * bool(self.months)

    @property
    def quantity(self) -> str:
        return self._formula(f"{self.window} {self.name}".strip())

    @property
    def label(self) -> str:
        return ", ".join(filter(None, (self._formula(self.name), self.window, f"lag {self.lag}")))

    @property
    def term(self) -> str:
        words = re.findall(r"[^\W_]+", f"{'log ' * self.logged}{self.name} {self.window}".lower())
        return "_".join(["effect", *words, f"lag{self.lag}"])

    def aligned_to(self, year: float, step: float = 1) -> "Covariate":
        """With the alignment in words, for growth that ends in `year`."""
        own = year - self.lag * step
        if self.months:
            first, last = (MONTHS[month - 1].title() for month in (self.months[0], self.months[-1]))
            start = f"{first} {figure(own - (self.months[0] > self.months[-1]))} to " * (len(self.months) > 1)
            when = f"{start}{last} {figure(own)}"
        else:
            when = f"The value for {figure(own)}"
        return replace(self, alignment=f"{when} acts on growth from {figure(year - step)} to {figure(year)}")


def month_run(first: int, last: int) -> tuple[int, ...]:
    """The months from one to the other, over the new year if need be."""
    return tuple((first + k - 1) % 12 + 1 for k in range((last - first) % 12 + 1))


def parse_covariates(texts: Sequence[str]) -> tuple[Covariate, ...]:
    if len(texts) > MAX_COVARIATES:
        raise InputError(f"There are {len(texts)} covariates; a short series can bear at most {MAX_COVARIATES}.")
    covariates = tuple(map(_parse, texts))
    terms = [one.term for one in covariates]
    for one in covariates:
        if terms.count(one.term) > 1:
            raise InputError(f"The covariate {quote(one.label)} is given twice.")
    return covariates


def _parse(text: str) -> Covariate:
    if not (match := _SPEC.fullmatch(text.strip())) or match[1].startswith(":"):
        raise InputError(f"The covariate {quote(text)} has no name. Write NAME[:LAG[:MONTHS]], such as temp:0:Dec-Mar.")
    name, lag, window = match[1].strip(), match[2] or "0", (match[3] or "").strip()
    if not (lag.isdecimal() and len(lag) < 4 and int(lag) <= MAX_LAG):
        raise InputError(
            f"The lag in {quote(text)} must be a whole number from 0 to {MAX_LAG}. "
            "At lag 0, a year's value acts on the growth that ends in that year."
        )
    ends = [month_number(word.strip()[:12]) for word in re.split("[-–]", window)] if window else []
    if len(ends) > 2 or 0 in ends:
        raise InputError(f"The months in {quote(text)} are not understood. Write one, as May, or a run, as Dec-Mar.")
    months = month_run(ends[0], ends[-1]) if ends else ()
    if log := _LOG.fullmatch(name):
        return Covariate(log[1].strip(), int(lag), months, True, float(log[2] or 0))
    return Covariate(name, int(lag), months)
