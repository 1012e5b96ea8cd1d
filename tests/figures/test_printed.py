"""Figures for print: what they draw, and that their text is legible, whole and apart."""

import io
import re
from itertools import combinations
from pathlib import Path
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_hex, to_rgb
from matplotlib.figure import Figure
from matplotlib.text import Text
from PIL import Image

from core import analyse, forecast, plot, seasons
from core.analysis.comparing import compare_series
from core.errors import InputError
from core.figures.dynamics import dynamics
from core.figures.marks import Emphasis
from core.figures.printed.design import MILLIMETRES, Design
from core.figures.printed.drawing import draw
from core.figures.printed.lettering import Lettering
from core.figures.printed.paper import print_settings
from core.results_table import results_table
from tests.surveys import MARKUP, analysed, survey

LONG = "Kilpisjärvi / Myodes rufocanus / {} / upper birch forest, second grid"
ODD = ["$5 and $6", "_hidden", r"a\b^{2} 10%", LONG.format("spring"), LONG.format("autumn"), MARKUP]


def study(names, **settings):
    rng = np.random.default_rng(2)
    data = survey({name: (rng.uniform(-0.3, 0.6), rng.uniform(-0.7, 0.2)) for name in names})
    data["habitat"] = data["habitat"].replace({"forest": "$wood$", "meadow": "_meadow"})
    outcomes = analysed(data, **settings).outcomes
    return results_table(outcomes), outcomes


@pytest.fixture(scope="module")
def studies():
    many = [f"Site {k:02}" for k in range(85)]
    return {"odd": study(ODD), "one": study(["Alone"]), "many": study(many), "ar1": study(ODD, order=1)}


def drawn(studies, name, **design):
    table, outcomes = studies[name]
    return draw(table, Design(**design), outcomes)


def marks(ax, role):
    return np.vstack([line.get_xydata() for line in ax.lines if line.get_gid() == role])


def printed_texts(figure):
    """The Text artists that are really drawn, as opposed to the ticks that an axis keeps in reserve."""
    seen, original = [], Text.draw
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Text, "draw", lambda text, renderer: (seen.append(text), original(text, renderer)))
        figure.draw_without_rendering()
    return [text for text in dict.fromkeys(seen) if text.get_visible() and text.get_text()]


@pytest.mark.parametrize(
    ("name", "design"),
    [
        ("many", {"colour": "latitude", "width": "single", "by": "latitude"}),
        ("many", {"kind": "forest", "width": "single"}),
        ("odd", {"by": "habitat", "labels": True, "intervals": True, "greyscale": True, "zoom": True}),
        ("odd", {"kind": "forest", "colour": "series", "width": "single"}),
        ("odd", {"kind": "attribute", "by": "habitat", "colour": "latitude", "width": "single"}),
        ("odd", {"kind": "series", "width": "single"}),
        ("ar1", {"width": "single", "means": True, "colour": "habitat"}),
    ],
)
def test_text_is_legible_on_the_sheet_and_apart(studies, name, design):
    drawing = drawn(studies, name, **design)
    figure, (width, height) = drawing.ax.figure, drawing.millimetres
    assert width == pytest.approx(MILLIMETRES[drawing.design.width]) and height < 245
    with print_settings():
        texts = printed_texts(figure)
        boxes = {text: text.get_window_extent() for text in texts}
    assert min(text.get_fontsize() for text in texts) >= 7
    assert [text for text, box in boxes.items() if figure.bbox.count_contains(box.corners()) < 4] == []
    # A box has a point of white around its letters, and that of slanted text is mostly white.
    level = [(text, box.padded(-figure.dpi / 72)) for text, box in boxes.items() if text.get_rotation() % 90 == 0]
    assert [(a, b) for (a, one), (b, other) in combinations(level, 2) if one.overlaps(other)] == []


def test_the_triangle_has_the_places_and_colours_of_the_dashboard(studies):
    table, outcomes = studies["odd"]
    part = table[table["habitat"] == "_meadow"]
    ax = draw(part, Design(colour="habitat"), outcomes).ax
    (on_screen,) = [t for t in dynamics(part, Emphasis(colour="habitat", unfiltered=table)).data if t.name == "_meadow"]
    (in_print,) = [line for line in ax.lines if line.get_gid() == "corrected"]
    np.testing.assert_array_equal(in_print.get_xydata(), np.column_stack([on_screen.x, on_screen.y]))
    np.testing.assert_array_equal(in_print.get_xydata(), part[["phi1_correct", "phi2_correct"]])
    np.testing.assert_array_equal(marks(ax, "original"), part[["phi1_hat", "phi2_hat"]])
    assert to_hex(in_print.get_markerfacecolor()) == on_screen.marker.color.lower()


def test_every_row_of_a_forest_in_two_blocks_has_its_own_name_and_interval(studies):
    table = studies["many"][0].set_index("series")
    panels = drawn(studies, "many", kind="forest", sort="phi2_correct", originals=False).ax.figure.axes
    listed = []
    for named, second in (panels[:2], panels[2:]):
        names = [label.get_text() for label in named.get_yticklabels()]
        np.testing.assert_array_equal(marks(second, "corrected").T, [table["phi2_correct"][names], named.get_yticks()])
        limits = marks(named, "intervals-correct")[:, 0].reshape(-1, 3)[:, :2]
        np.testing.assert_array_equal(limits, table.loc[names, ["phi1_correct_lower", "phi1_correct_upper"]])
        listed += names
    assert listed == list(table.sort_values("phi2_correct").index)


def test_the_band_and_the_means_are_those_of_the_comparison(studies):
    table, outcomes = studies["many"]
    part = table[table["latitude"] > 64]
    band = compare_series(outcomes, part.index, "latitude").band
    ax = draw(part, Design("attribute", coefficient="phi2"), outcomes).ax
    (area,) = [patch for patch in ax.patches if patch.get_gid() == "band"]
    np.testing.assert_allclose(area.get_xy()[: len(band.x), 1], band.limits[:, 1, 0])
    np.testing.assert_allclose(marks(ax, "fitted")[:, 1], band.fit[:, 1])

    ax, means = drawn(studies, "many", kind="attribute", by="HABITAT").ax, compare_series(outcomes, by="habitat").means
    assert [label.get_text() for label in ax.get_yticklabels()] == [mean.term.group for mean in means]
    np.testing.assert_allclose(marks(ax, "means")[:, 0], [mean.term.estimate[0] for mean in means])
    sites = marks(ax, "corrected")
    np.testing.assert_array_equal(sites[sites[:, 1] < 0.5, 0], table["phi1_correct"][table["habitat"] == "$wood$"])


@pytest.mark.parametrize(
    ("name", "by", "reason"), [("one", "latitude", "at least 3 series"), ("odd", "phi1_hat", "is a result")]
)
def test_a_comparison_that_cannot_be_made_leaves_the_sites_and_says_why(studies, name, by, reason):
    drawing = drawn(studies, name, kind="attribute", by=by, coefficient="phi1")
    assert reason in drawing.notes[0].text and not drawing.ax.patches
    assert len(marks(drawing.ax, "corrected")) == len(studies[name][0])


def test_labels_that_find_no_room_are_counted(studies):
    crowd = studies["many"][0][:20].assign(series=[f"Upper birch forest, grid {k}" for k in range(20)])
    drawing = draw(crowd, Design(labels=True, width="single"))
    placed = [text for text in drawing.ax.texts if text.get_gid() == "label"]
    assert placed and drawing.notes[0].text.startswith(f"{20 - len(placed)} of the 20 labels")


def test_files_keep_text_as_text_whatever_the_user_s_style(studies):
    with matplotlib.rc_context({"svg.fonttype": "path", "savefig.bbox": "tight", "text.usetex": True, "font.size": 5}):
        drawing = drawn(studies, "odd", kind="forest", colour="habitat", coefficient="phi1")
        svg, pdf = ElementTree.fromstring(drawing.to_bytes("svg")), drawing.to_bytes("pdf")
    assert {*ODD[:3], "$wood$", "_meadow"} <= {element.text for element in svg.iter("{http://www.w3.org/2000/svg}text")}
    assert b"/CIDFontType2" in pdf and b"/Type3" not in pdf
    assert float(re.search(rb"/MediaBox \[ 0 0 (\S+)", pdf)[1]) == pytest.approx(175 / 25.4 * 72)


def test_greyscale_has_no_colour_and_tells_categories_apart_by_shape(studies):
    drawing = drawn(studies, "odd", by="habitat", greyscale=True, width="single")
    assert all(c[:2] == c[2:4] == c[4:] for c in re.findall(r": #(\w{6})", drawing.to_bytes("svg").decode()))
    assert len({line.get_marker() for line in drawing.ax.lines if line.get_gid() == "corrected"}) == 2
    picture = Image.open(io.BytesIO(drawing.to_bytes("tiff")))
    assert (picture.format, picture.mode, picture.info["dpi"]) == ("TIFF", "L", (600, 600))
    assert picture.width == pytest.approx(85 / 25.4 * 600, abs=1)


def test_a_letter_that_no_typeface_has_is_reported_and_kept(studies):
    unknown = next(letter for letter in map(chr, range(0x2A6D6, 0x20000, -1)) if Lettering([letter]).missing)
    drawing = draw(studies["one"][0].assign(series=unknown), Design("forest", coefficient="phi1"))
    assert unknown in drawing.notes[0].text and unknown in drawing.to_bytes("svg").decode()


def test_series_groups_and_axes_take_their_new_names_and_panels_their_letters(studies):
    rename = {"_hidden": "$wood$", "$wood$": "Birch", "habitat": "Cover", "phi2": "Delay"}
    drawing = drawn(studies, "odd", kind="forest", colour="habitat", rename=rename)
    with print_settings():
        texts = [text.get_text() for text in printed_texts(drawing.ax.figure)]
    assert {*rename.values(), "(a)", "(b)"} <= set(texts) and not {"_hidden", "habitat"} & set(texts)
    assert "(a) φ₁ and (b) φ₂" in drawing.caption and "Colours show Cover" in drawing.caption
    assert set(rename) <= set(drawing.renamable)


def test_a_leader_ends_in_a_dot_on_top_of_its_own_point(studies):
    table = studies["many"][0][:25]
    ax = draw(table, Design(labels=True)).ax
    leaders = [line for line in ax.lines if line.get_gid() == "leader"]
    points = ax.transData.transform(marks(ax, "corrected"))
    assert leaders
    for line in leaders:
        assert np.abs(points - line.get_transform().transform([0, 0])).sum(axis=1).min() < 1e-6
        assert line.get_marker() == "o" and all(line.zorder > one.zorder for one in ax.lines if one not in leaders)


def test_in_greyscale_only_the_originals_are_open(studies):
    ax = drawn(studies, "odd", colour="series", greyscale=True).ax
    fills = [to_rgb(line.get_markerfacecolor())[0] for line in ax.lines if line.get_gid() == "corrected"]
    assert len(fills) == 6 and max(fills) < 0.7


def test_series_and_forecasts_are_drawn_in_the_file_s_units():
    data = survey()
    data.loc[[3, 4], "count"] = 0, np.nan
    ahead = forecast(data, ahead=3)
    for table, kind in ((analyse(data), "series"), (analyse(data), "forecast"), (ahead, "triangle")):
        ax = plot(table[table["series"] == "North"], kind, ax=Figure().add_subplot(), ahead=3)
        np.testing.assert_allclose(marks(ax, "series"), data[["year", "count"]][:25])
        assert ax.get_ylim()[0] < 0 == ax.get_yticks()[0]
        if kind != "series":
            np.testing.assert_allclose(marks(ax, "median")[1:], ahead[["year", "median"]][:3].astype(float))


def test_seasons_and_effects_are_those_of_their_tables():
    data = pd.read_csv(Path(__file__).parents[2] / "sample_data/simulated_seasons.csv")
    data = data[data["site"].isin(data["site"].unique()[:3])]
    table = seasons(data)
    for ax, (_, own) in zip(
        plot(table, ax=Figure().add_subplot()).figure.axes, table.groupby("to", sort=False), strict=True
    ):
        assert ax.get_title("left").endswith(f"to {own['to'].iloc[0]}")
        for role, term in (("means", "mean"), ("corrected", "site")):
            np.testing.assert_allclose(marks(ax, role)[:, 0], own["estimate"][own["term"] == term])
    table = analyse(survey().assign(rain=np.random.default_rng(0).normal(size=75)), value="count", covariate="rain")
    ax = plot(table, "effects", ax=Figure().add_subplot())
    np.testing.assert_allclose(marks(ax, "corrected")[:, 0], table["effect_rain_lag0_correct"])


def test_shortened_names_stay_distinct():
    names = [LONG.format(season) + end for season in ("spring", "autumn") for end in ("", " 2")]
    assert len(set(Lettering(names).names(names, 20))) == 4


@pytest.mark.parametrize(
    ("name", "design", "message"),
    [
        ("odd", {"kind": "pie"}, "Choose one of: triangle, forest, attribute"),
        ("odd", {"colour": "habitats"}, "Did you mean 'habitat'"),
        ("odd", {"kind": "forest", "by": "habitat"}, "cannot compare"),
        ("ar1", {"kind": "forest", "coefficient": "phi2"}, "no φ₂"),
        ("one", {"kind": "attribute"}, "no attribute"),
    ],
)
def test_a_design_that_cannot_be_drawn(studies, name, design, message):
    with pytest.raises(InputError, match=message):
        drawn(studies, name, **design)
