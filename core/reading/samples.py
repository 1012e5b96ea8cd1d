"""The data sets that come with the program."""

from dataclasses import dataclass, field
from pathlib import Path

from .options import ReadOptions

FOLDER = Path(__file__).resolve().parents[2] / "sample_data"
TEMPLATE = FOLDER / "template.csv"


@dataclass(frozen=True)
class Sample:
    title: str
    description: str
    path: Path
    options: ReadOptions = field(default_factory=ReadOptions)
    covariate_table: Path | None = None


SAMPLES: dict[str, Sample] = {
    "voles": Sample(
        "Simulated vole survey",
        "Simulated counts at 85 sites, 1962-1992, after the design of the Hokkaido vole survey. "
        "About two thirds of the sites cycle, more of them in the north.",
        FOLDER / "simulated_voles.csv",
    ),
    "trapping": Sample(
        "Simulated noisy trapping",
        "Simulated catches at 30 sites, 1991-2021, as they would really be counted: the sites share their weather, "
        "effort varies, a few years are missing, and each catch has a standard error. Cycles strengthen northwards.",
        FOLDER / "simulated_trapping.csv",
        ReadOptions(effort="trap_nights"),
    ),
    "seasons": Sample(
        "Simulated two seasons",
        "Simulated catches at 16 sites, each spring and autumn of 1996-2020. Delayed density dependence acts in "
        "winter, and rain in winter lowers growth. The sites share their weather.",
        FOLDER / "simulated_seasons.csv",
        covariate_table=FOLDER / "simulated_weather.csv",
    ),
    "portal": Sample(
        "Portal desert rodents",
        "Rodents caught per month of trapping on 24 plots in Arizona, 1977-2002. "
        "From the Portal Project Teaching Database (doi:10.6084/m9.figshare.1314459).",
        FOLDER / "portal_rodents.csv",
    ),
}
