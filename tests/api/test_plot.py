import io
import json
import pickle
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure
from PIL import Image

from core import InputError, analyse, plot
from core.api.table_origin import traced
from tests.surveys import survey


@pytest.fixture(scope="module")
def table():
    return analyse(survey({f"Site {k}": (0.3, -0.08 * k) for k in range(9)}))


@pytest.fixture(autouse=True)
def no_windows():
    pyplot.switch_backend("agg")
    yield
    pyplot.close("all")


def lines(ax, role):
    return [line.get_xydata() for line in ax.lines if line.get_gid() == role]


def test_a_new_figure_is_pyplot_s_and_saves_itself_for_print(table):
    ax, svg, png = plot(table, width="single"), io.BytesIO(), io.BytesIO()
    assert ax.figure is pyplot.gcf()
    ax.figure.savefig(svg, format="svg")
    ax.figure.savefig(png, format="png")
    assert b">Cyclic</text>" in svg.getvalue() and pyplot.rcParams["svg.fonttype"] == "path"
    assert Image.open(png).width == pytest.approx(85 / 25.4 * 600, abs=1)


def test_the_user_s_axes_are_divided_and_their_figure_keeps_its_size(table):
    figure = Figure(figsize=(8, 3), layout="constrained")
    theirs, lent = figure.subplots(1, 2)
    assert plot(table, "forest", "habitat", lent) is lent
    figure.draw_without_rendering()
    assert list(figure.get_size_inches()) == [8, 3] and not theirs.lines and not pyplot.get_fignums()
    first, second, third = (ax.bbox for ax in figure.axes)
    assert first.x1 < second.x0 < second.x1 < third.x0
    assert [text.get_text() for text in lent.get_legend().get_texts()] == ["forest", "meadow"]
    for key in (lent.get_legend(), *lent.artists):
        assert figure.bbox.count_contains(key.get_window_extent().corners()) == 4


def test_a_part_of_the_table_is_compared_on_its_own(table):
    part = table[table["latitude"] < 70.3].sort_values("phi2_correct").reset_index(drop=True)
    ax = plot(part.assign(north=part["latitude"] - 60), "attribute", "north", coefficient="phi2")
    alone = analyse(survey({f"Site {k}": (0.3, -0.08 * k) for k in range(9)}).query("latitude < 70.3"))
    expected = lines(plot(alone, "attribute", coefficient="phi2"), "fitted")[0]
    np.testing.assert_allclose(lines(ax, "fitted")[0], expected - [60, 0])


def test_rows_are_traced_by_index_or_label_and_never_to_other_estimates(table):
    assert list(traced(table[3:5].assign(series="renamed"))[0].index) == [3, 4]
    assert list(traced(table[3:5].set_index("series", drop=False))[0].index) == [3, 4]
    for other in (table.assign(phi1_correct=0.1), table.assign(phi2_correct=0.1), pd.concat([table, table])):
        assert traced(other)[1] is None


def test_a_stored_table_gets_no_line_and_is_told_why(table, caplog):
    assert json.loads(json.dumps(table.attrs))["origin"] == pickle.loads(pickle.dumps(table)).attrs["origin"]
    assert b"Outcomes" not in pickle.dumps(table) and table.to_parquet()
    ax = plot(pd.read_csv(io.StringIO(table.to_csv())), "attribute", coefficient="phi1")
    assert (
        len(lines(ax, "corrected")[0]) == 9
        and not lines(ax, "fitted")
        and "band" not in [patch.get_gid() for patch in ax.patches]
    )
    assert "No mean or line is drawn" in caplog.text


def test_what_cannot_be_drawn_leaves_no_figure_open(table):
    for given, message in (("voles.csv", "analyse"), (table[:0], "no rows"), (table[["series"]], "no column 'status'")):
        with pytest.raises(InputError, match=message):
            plot(given)
    with pytest.raises(InputError, match="Did you mean 'colour'"):
        plot(table, color="habitat")
    assert not pyplot.get_fignums()


def test_matplotlib_is_not_loaded_until_a_figure_is_drawn():
    code = "import sys, core.cli.main, pages.ui.exporting.downloads; sys.exit('matplotlib' in sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)
