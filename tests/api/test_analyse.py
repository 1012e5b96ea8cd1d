import inspect
import io
import subprocess
import sys
from dataclasses import asdict
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow
import pytest

from core import InputError, analyse, biascorrect
from core.reading import ReadOptions
from core.settings import Settings
from tests.surveys import as_csv, survey

DATA = survey({"Å": (0.5, -0.75), "B": (0.3, 0.3)})
EXPECTED = analyse(DATA)


def written(text):
    buffer = io.StringIO()
    buffer.write(text)
    return buffer


def test_the_signature_names_every_option_with_its_default():
    named = {name: parameter.default for name, parameter in inspect.signature(analyse).parameters.items()}
    del named["source"], named["site_table"], named["covariate_table"]
    assert named == asdict(Settings()) | asdict(ReadOptions())


def test_the_numbers_are_those_of_the_logged_series():
    expected = biascorrect(np.log(DATA["count"][DATA["site"] == "B"]), method="burg")
    table = analyse(DATA, method="burg", value="count")
    assert table.loc[1, "phi2_correct"] == pytest.approx(expected.phi_correct[1])
    assert any("log" in line for line in table.attrs["summary"])


@pytest.mark.parametrize(
    "source",
    [
        as_csv(DATA),
        bytearray(as_csv(DATA)),
        io.BytesIO(as_csv(DATA)),
        io.StringIO(as_csv(DATA).decode()),
        written(as_csv(DATA).decode()),
        pyarrow.Table.from_pandas(DATA),
        pyarrow.Table.from_pandas(DATA).to_reader(),
    ],
    ids=lambda source: type(source).__name__,
)
def test_every_container_gives_the_same_table(source):
    pd.testing.assert_frame_equal(analyse(source), EXPECTED, check_dtype=False)


def test_polars_gives_the_same_table():
    import polars

    frame = polars.from_pandas(DATA)
    for source in (frame, frame.lazy(), frame.with_columns(polars.col("site").cast(polars.Categorical))):
        pd.testing.assert_frame_equal(analyse(source), EXPECTED, check_dtype=False)


def test_paths_and_open_files(tmp_path, monkeypatch):
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    monkeypatch.chdir(tmp_path)
    path = tmp_path / "~counts.csv"
    path.write_text(as_csv(DATA).decode(), encoding="windows-1252")
    with path.open("rb") as binary, path.open(encoding="windows-1252") as text:
        for source in (path, str(path), "~/~counts.csv", Path("~/~counts.csv"), "~counts.csv", binary, text):
            pd.testing.assert_frame_equal(analyse(source, encoding="windows-1252"), EXPECTED, check_dtype=False)
    with path.open(encoding="utf-8") as text, pytest.raises(InputError, match='mode "rb"'):
        analyse(text)
    with pytest.raises(InputError, match="closed file"):
        analyse(text)


def test_a_series_is_read_with_its_index():
    by_site = DATA.set_index(["site", "year"])["count"]
    assert list(analyse(by_site)["phi2_hat"]) == list(EXPECTED["phi2_hat"])
    for one in (by_site["B"].drop(2000), by_site["B"].drop(2000).rename(None)):
        assert analyse(one)[["n", "n_missing", "first_year"]].to_numpy().tolist() == [[24, 1, 1990]]


def test_errors_and_notes_name_keywords():
    rising = DATA.assign(count=DATA["count"] * 1.3 ** (DATA["year"] - 1990))
    assert '(trend="linear")' in analyse(rising).at[0, "note"]
    with pytest.raises(InputError, match=r'\(method="mle", gaps="auto"\)'):
        biascorrect(np.where(np.arange(25) % 8 == 7, np.nan, DATA["count"][:25]), method="yw")
    with pytest.raises(InputError, match=r"Unknown option 'sites'\. Did you mean 'site'"):
        analyse(DATA, sites="site")
    with pytest.raises(InputError, match="use biascorrect"):
        analyse([1.0, 2.0])


def test_warnings_are_printed_even_where_warnings_are_errors(tmp_path):
    (tmp_path / "zeros.csv").write_bytes(as_csv(DATA.assign(count=DATA["count"].where(DATA.index % 3 > 0, 0))))
    script = f"import core; print(ascii(core.analyse({str(tmp_path / 'zeros.csv')!r}).attrs['warnings']))"
    command = [sys.executable, "-X", "utf8", "-W", "error", "-c", script]
    done = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, encoding="utf-8", check=True)
    assert "zeros" in done.stdout and done.stderr.startswith("arcorrect: ") and "zeros" in done.stderr
