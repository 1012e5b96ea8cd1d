import pandas as pd
import pytest

from core import InputError, plot, seasons
from core.cli.main import main
from core.reading.samples import SAMPLES

PATH = SAMPLES["seasons"].path


def test_the_command_and_the_function_give_one_table_which_can_be_drawn(tmp_path):
    flags = ["--order", "1", "--first-season", "autumn", "--where", "region=Coast", "-o", str(tmp_path / "out.csv")]
    assert main(["seasons", str(PATH), *flags]) == 0
    table, written = seasons(PATH, order=1, first_season="autumn", where="region=Coast"), pd.read_csv(flags[-1])
    assert list(written)[:9] == ["term", "series", "to", "lag", "estimate", "lower", "upper", "original", "note"]
    assert written["estimate"].tolist() == pytest.approx(table["estimate"].tolist(), abs=1e-5)
    assert (len(table), table["to"][0]) == (9 * 4, "autumn")
    assert len(plot(table).figure.axes) == 2


def test_a_setting_that_does_not_apply_is_refused():
    with pytest.raises(InputError, match="Unknown option 'error'"):
        seasons(PATH, error="poisson")
