"""Real files that lie beside the repository, and their right readings. Tests of them are skipped in their absence."""

from dataclasses import dataclass
from pathlib import Path

import pytest

FOLDER = Path(__file__).resolve().parents[3] / "shared" / "field_data"
needs_files = pytest.mark.skipif(not FOLDER.is_dir(), reason="the field files are not here")


@dataclass(frozen=True)
class Reading:
    """`phi` is the exact maximum-likelihood estimate for the series `label`, of log(x + 1) if the file is logged."""

    name: str
    count: int
    transform: str
    label: str = ""
    n: int = 0
    phi: tuple[float, ...] = ()
    warning: str = ""
    value: str = ""


READINGS = [
    Reading("grey_sided_voles_gpdd.csv", 6, "log", "Hokkaido, (district 15)", 31, (0.0876, -0.5691)),
    Reading("swiss_water_voles_gpdd.csv", 9, "log", "Ste Croix", 54, (0.7276, -0.3445)),
    Reading("finnish_grouse_gpdd.csv", 33, "none", "Finnish Lapland / Tetrao urogallus", 20, (0.6528, -0.0241)),
    Reading("everglades_max_count.csv", 48, "log", "enp / greg", 35, (0.1967, 0.1650), "zeros"),
    Reading("geese_count_data.csv", 59, "log", "Loughs Foyle & Swilly", 35, (0.6724, 0.2689)),
    Reading("ptarmigan_county_bags_semicolon.csv", 20, "log", "05 Oppland", 26, (0.6289, 0.1661)),
    Reading("DMU_DeerAbundance1981_2013.csv", 148, "log", "1", 33, (0.5519, 0.0325)),
    Reading("porsanger_mus_reg_2025.csv", 14, "log", "FALL / rufocanusC", 26, (0.3100, -0.7230), "looks like a total"),
    Reading("waterfowl_Q2_Species.csv", 12 * 28, "log", warning="look like logarithms already"),
    Reading("finnish_voles_donnees_2.csv", 20, "none", "west / vole_autumn", 23, (-0.3790, -0.5170), "is a copy of"),
    Reading("common_vole_PGR_Abondance_both_OK.txt", 9, "log", value="NtSp"),
    Reading("SusitnaEG_survey.xlsx", 18, "log"),
]
each_reading = pytest.mark.parametrize("reading", READINGS, ids=lambda reading: reading.name)


def check_estimates(table, reading):
    assert len(table) == reading.count
    assert set(table["transform"]) == {reading.transform}
    assert (table["status"] == "ok").sum() > reading.count / 2
    if reading.label:
        row = table.set_index("series").loc[reading.label]
        assert row["n"] == reading.n
        assert (row["phi1_hat"], row["phi2_hat"]) == pytest.approx(reading.phi, abs=2e-4)
