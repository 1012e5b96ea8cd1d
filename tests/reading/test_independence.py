"""What else a file holds never changes a series' numbers."""

import numpy as np
import pandas as pd
import pytest

from core import analyse
from core.reading import prepare
from tests.reading.outcome import doubts, load, said
from tests.reading.survey import SURVEY, YEARS, each_layout, long_rows, wide_rows

UNRELATED = {
    "index": lambda rng, n: rng.normal(0, 1, n).round(2),
    "share": lambda rng, n: rng.uniform(0, 0.01, n).round(5) * (rng.random(n) > 0.2),
    "large": lambda rng, n: rng.normal(5e4, 9e3, n).round(1),
    "side note": lambda rng, n: np.where(np.arange(n) < 3, rng.choice([0, -1.5, 0.004], n), np.nan),
}


def survey(rng):
    """Counts or densities, with or without zeros."""
    values = rng.poisson(rng.choice([4, 60]) * rng.lognormal(0, 0.8, (25, rng.integers(2, 6)))) + rng.integers(0, 2)
    values = values if rng.random() < 0.5 else (values / 3.7).round(2)
    return pd.DataFrame(values, pd.Index(range(1990, 2015), name="year"), [f"Lake {k}" for k in range(values.shape[1])])


def as_long(wide):
    return wide.rename_axis(columns="site").unstack().rename("myyrät").reset_index()


def additions(wide, rng):
    """Pairs of a file and the same file with something more in it."""
    long = as_long(wide)
    for make in UNRELATED.values():
        yield wide, wide.assign(Muuttuja=make(rng, len(wide)))
        yield long, long.assign(Muuttuja=make(rng, len(long)))
    yield long, long.assign(lumi=rng.poisson(2, len(long)))
    for unit in (1e-4, 1e4):
        other = wide.assign(Tarn=unit * rng.lognormal(3, 0.8, len(wide)) * (rng.random(len(wide)) > 0.15))
        yield from ((wide, other), (long, as_long(other)), (wide.T, other.T))
    standardised = wide.assign(Tarn=rng.normal(0, 1, len(wide)))
    yield from ((long, as_long(standardised)), (wide.T, standardised.T))


def numbers(frame):
    scaled = prepare(load(frame)).series
    return {one.label.removesuffix(" / myyrät"): one.values.tolist() for one in scaled if not one.problem}


@pytest.mark.parametrize("seed", range(6))
def test_an_unrelated_column_a_side_note_or_another_unit_changes_nothing(seed):
    rng = np.random.default_rng(seed)
    wide = survey(rng)
    expected = numbers(wide)
    assert len(expected) == wide.shape[1]
    for _, more in additions(wide, rng):
        found = numbers(more)
        assert {label: found[label] for label in expected} == expected


@pytest.mark.parametrize("seed", range(12))
def test_a_clean_file_asks_nothing(seed):
    wide = survey(np.random.default_rng(seed))
    for frame in (wide, wide.T, as_long(wide)):
        dataset = load(frame)
        assert doubts(dataset, prepare(dataset)) == []


def with_columns(rows, **columns):
    frame = pd.DataFrame(rows[1:], columns=rows[0])
    return frame.assign(**{name: make(frame) for name, make in columns.items()})


LONG, WIDE = long_rows(header=("site", "year", "myyrät")), wide_rows()


@pytest.mark.parametrize(
    ("frame", "kind", "concerned"),
    [
        (with_columns(LONG, lumi=lambda f: f["myyrät"] % 17), "which values", 6),
        (with_columns(WIDE, Ilmasto=lambda f: np.sin(f["year"])), "which values", 1),
        (with_columns(WIDE, N_sites=lambda f: f["Kola"] % 17), "which values", 4),
        (with_columns(WIDE, bas=lambda f: f["Kola"] // 2, haut=lambda f: f["Kola"] * 2), "which values", 5),
        (with_columns(LONG, Jagdtage=lambda f: 20 + f["year"] % 7), "unused numbers", 3),
        (
            with_columns(
                LONG, Herkunft=lambda f: np.where((f["site"] == "Kola") & (f["year"] > 1996), "Zucht", "wild")
            ),
            "which sites",
            3,
        ),
        (with_columns(LONG, season=lambda f: f["year"] - (f["year"] == 1990)), "unused numbers", 3),
        (
            with_columns(WIDE).mask(lambda f: (f["year"].to_numpy() == 1995)[:, None] & (f.columns != "year"), 0),
            "missing code",
            3,
        ),
    ],
)
def test_a_doubt_is_a_warning_and_a_note_of_each_row_it_concerns(frame, kind, concerned):
    (message,) = [one for one in load(frame).warnings if one.question]
    assert (message.kind, len(message.series)) == (kind, concerned)
    table = analyse(frame)
    assert table["note"].str.contains(message.question, regex=False).sum() == concerned
    assert sum(message.question in warning for warning in table.attrs["warnings"]) == 1
    for answer in (one for one in message.choices if one.complete):
        assert kind not in doubts(load(frame, **dict(answer.options)))


@pytest.mark.parametrize(
    ("name", "cell"),
    [
        ("Quelle2", lambda row, again: "neu" if again or row[1] > 1998 else "alt"),
        ("week_no", lambda row, again: 20 + again),
        ("Tag2", lambda row, again: f"{row[1]}-05-{10 + again}"),
    ],
)
def test_a_named_site_is_not_cut_up(name, cell):
    rows = [[*row, cell(row, again)] for row in long_rows()[1:] for again in range(1 + (1996 <= row[1] <= 1998))]
    assert [series.label for series in load([[*long_rows()[0], name], *rows], repeats="mean").series] == list(SURVEY)


def test_averages_over_periods_are_left_out():
    dataset = load([*wide_rows(), ["1990-1995", 1, 2, 3], ["1996-2003", 4, 5, 6]])
    assert dataset.understood.plan.left_out == {"total": (16, 17)}
    assert "more than one value" in said(load([*long_rows(), ["Kola", "1990-1995", 1]], keep_rows=44))


@each_layout
def test_rows_can_be_left_out(layout):
    rows = layout()
    assert load([*rows[:2], ["junk", "junk", 5], *rows[2:]], drop_rows=3).warnings == ()


def test_the_parts_of_a_label_are_columns_of_the_results():
    rows = [[year, season, x + k, 2 * x % 97] for year, x in SURVEY["Kola"].items() for k, season in enumerate("SA")]
    table = analyse(pd.DataFrame(rows, columns=["year", "seas", "North", "South"]))
    assert table[["seas", "variable"]].to_numpy().tolist() == [[s, v] for s in "SA" for v in ("North", "South")]


def test_an_offset_that_matters_is_noted():
    rare = dict(zip(YEARS, [0, 3, 14, 9, 0, 2, 1, 30, 8, 0, 1, 5, 21, 1], strict=True))
    frame = with_columns(long_rows({"rare": {year: x / 50 for year, x in rare.items()}, "common": SURVEY["Kola"]}))
    table, other = analyse(frame), analyse(frame, offset=0.02)
    assert table["note"].str.contains("depend on the offset").tolist() == [False, False]
    assert (table["phi1_correct"] - other["phi1_correct"]).abs()[0] < 0.1
    frame.loc[frame["site"] == "rare", "count"] *= 2000
    table, other = analyse(frame), analyse(frame, offset=40)
    columns = ["phi1_hat", "phi2_hat", "phi1_correct", "phi2_correct"]
    move = (table[columns] - other[columns]).abs().max(axis=1)[0]
    assert move > 0.1
    assert f"with 40 in log(x + c), a coefficient moves by {move:.2f}" in table["note"][0]
