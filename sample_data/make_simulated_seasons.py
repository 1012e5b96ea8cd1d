"""Simulate spring and autumn trapping with its weather, and write them and the true coefficients.

Run from the repository's root: python -m sample_data.make_simulated_seasons
"""

from pathlib import Path

import numpy as np
import pandas as pd

SEED = 1996
SITES = 16
REGIONS = ("Coast", "Inland")
SEASONS = ("spring", "autumn")
# The years before the first survey let every site reach its stationary state.
YEARS = np.arange(1900, 2021)
FIRST_SURVEY, FIRST_WEATHER = 1996, 1990
# Growth to spring and to autumn, on the four surveys before.
GROWTH = np.array([[-0.3, 0.0, -0.45, -0.1], [-0.25, 0.0, 0.0, 0.0]])
RAIN_EFFECT = -0.02  # on growth to spring, per mm of the mean from December to March
USUAL_RAIN = 70.0
SHOCKS = (0.3, 0.4)
SHARED = 0.2  # of their variance, by all sites
USUAL_CATCH = (40, 130)


def survey() -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
    """The catches, the monthly weather of each region, and the truth."""
    rng, shape = np.random.default_rng(SEED), (len(REGIONS), len(YEARS), 12)
    rain = (USUAL_RAIN * (rng.gamma(6, 1 / 8, shape[1:]) + rng.gamma(2, 1 / 8, shape))).round(1)
    warmth = 2 - 11 * np.cos(np.arange(12) * np.pi / 6) + rng.normal(0, 1.8, shape[1:]) + rng.normal(0, 0.7, shape)
    months = pd.MultiIndex.from_product([REGIONS, YEARS, range(1, 13)], names=["region", "year", "month"])
    weather = pd.DataFrame({"rain": rain.ravel(), "temp": warmth.round(1).ravel() + 0.0}, months).reset_index()

    region = np.arange(SITES) * len(REGIONS) // SITES
    winter = (np.roll(rain[:, :, 11], 1, axis=1) + rain[:, :, :3].sum(axis=2)) / 4
    shared, own = rng.normal(size=2 * len(YEARS)), rng.normal(size=(SITES, 2 * len(YEARS)))
    x = (np.sqrt(SHARED) * shared + np.sqrt(1 - SHARED) * own) * np.tile(SHOCKS, len(YEARS))
    x[:, ::2] += RAIN_EFFECT * (winter[region] - USUAL_RAIN)
    for t in range(4, x.shape[1]):
        x[:, t] += x[:, t - 1] + x[:, t - 4 : t] @ GROWTH[t % 2, ::-1]
    counts = np.exp(x + rng.normal(0, 0.25, (SITES, 1))) * np.tile(USUAL_CATCH, len(YEARS))
    sites = [f"Site {i:02d}" for i in range(1, SITES + 1)]
    surveys = pd.MultiIndex.from_product([sites, YEARS, SEASONS], names=["site", "year", "season"])
    catches = pd.DataFrame({"count": counts.round().astype(int).ravel()}, surveys).reset_index()
    catches.insert(1, "region", np.repeat(np.array(REGIONS)[region], 2 * len(YEARS)))

    terms = pd.MultiIndex.from_product([SEASONS, range(1, 5)], names=["to", "lag"])
    return (
        catches[catches["year"] >= FIRST_SURVEY].reset_index(drop=True),
        weather[weather["year"] >= FIRST_WEATHER].reset_index(drop=True),
        pd.DataFrame({"coefficient": GROWTH.ravel()}, terms).reset_index(),
    )


if __name__ == "__main__":
    names = "simulated_seasons.csv", "simulated_weather.csv", "truth/simulated_seasons_coefficients.csv"
    for name, table in zip(names, survey(), strict=True):
        table.to_csv(Path(__file__).parent / name, index=False, lineterminator="\n")
