"""Confirming a reading, stating it for good, and giving columns other roles."""

from pathlib import Path
from typing import get_args

import numpy as np
import pandas as pd
import pytest

from core.reading import ReadError, ReadOptions, prepare, read
from core.reading.changes import answered, confirmed, logs_taken, stated, with_logs, with_roles
from core.reading.doubt_order import open_questions, role_doubts
from core.reading.flags import as_flags
from core.reading.guessing import vocabulary
from core.reading.plan import Role
from tests.reading.field import FOLDER as FIELD
from tests.reading.outcome import observations
from tests.reading.records import captures, visits
from tests.reading.survey import COUNTS, SURVEY, YEARS, across_rows, as_text, long_rows, wide_rows

MADE_UP = [
    path for path in sorted(Path(__file__).with_name("misreads").iterdir()) if not {".twin", ".md"} & {*path.suffixes}
]
REAL = [path for path in sorted(FIELD.parent.glob("field_*/*")) if path.suffix != ".md"]
FILES = [
    *(
        pytest.param(path, id=path.name)
        for path in MADE_UP
        if path.stem not in ("formatted_to_last_column", "stray_cell")
    ),
    *(pytest.param(path, id=path.name, marks=pytest.mark.slow) for path in REAL),
]


def numbers(dataset):
    return [
        (
            one.label,
            bool(one.problem),
            one.start,
            one.step,
            one.transform,
            one.offset,
            one.values.tobytes(),
            np.asarray(one.se, float).tobytes(),
        )
        for one in prepare(dataset).series
    ]


def questions(dataset):
    return open_questions(dataset.warnings + prepare(dataset).warnings)


def first_reading(source, options):
    """Past any refusal, by its first answer."""
    try:
        return read(source, options), options
    except ReadError as error:
        answer = dict(next(one for one in error.message.choices if one.complete).options)
        return first_reading(source, answered(options, error.understood.plan, **answer))


@pytest.mark.parametrize("path", FILES)
def test_a_confirmed_or_stated_reading_is_the_same(path):
    dataset, options = first_reading(path, ReadOptions())
    again = read(path, confirmed(options, dataset.understood.plan))
    assert (numbers(again), role_doubts(again.warnings)) == (numbers(dataset), [])
    assert [one.kind for one in questions(again)] == [one.kind for one in questions(dataset)]
    again = read(path, stated(options, dataset, prepare(dataset)))
    assert numbers(again) == numbers(dataset)
    pd.testing.assert_frame_equal(again.attributes, dataset.attributes)


@pytest.mark.slow
@pytest.mark.parametrize("path", FILES)
def test_every_answer_closes_its_question_and_one_keeps_the_numbers(path):
    dataset, options = first_reading(path, ReadOptions())
    for question in questions(dataset)[:1]:
        kept = []
        for answer in (
            dict(one.options) for one in question.choices if one.complete and "transform" not in dict(one.options)
        ):
            if "where" not in answer:
                again = read(path, answered(options, dataset.understood.plan, **answer))
                assert question.question not in [one.question for one in questions(again)]
                kept.append(numbers(again) == numbers(dataset))
        assert any(kept)


@pytest.mark.parametrize(
    ("frame", "options"),
    [
        (captures(0), ReadOptions(individual="tag", per_visit=True)),
        (visits(1), ReadOptions(site="region", repeats="sum", absent="zero", effort="trapnights")),
        (
            visits(2)
            .drop_duplicates(["plot", "species"])
            .merge(pd.DataFrame({"year": YEARS}), how="cross")
            .assign(se=0.5, count=lambda f: f.index**2 % 23),
            ReadOptions(),
        ),
    ],
)
def test_a_stated_reading_outlives_the_word_lists(frame, options, monkeypatch):
    dataset = read(frame, options)
    expected, options = numbers(dataset), stated(options, dataset, prepare(dataset))
    monkeypatch.setattr(vocabulary, "words", lambda name: ("unknown",))
    assert numbers(read(frame, options)) == expected


def test_rows_without_names_stay_apart():
    data, options = as_text([row[1:] for row in across_rows()]).encode(), ReadOptions(repeats="sum")
    assert len(read(data, stated(options, read(data, options))).series) == 3


def test_thousands_of_columns_are_stated_in_a_few_words():
    counts = np.random.default_rng(0).poisson(30, (12, 2000))
    frame = pd.DataFrame(counts, pd.Index(YEARS[:12], name="year"), [f"S{k}" for k in range(2000)])
    options = with_roles(ReadOptions(), read(frame).understood.plan, ["S7", "S9"], "not used")
    dataset = read(frame, options)
    options = stated(options, dataset, prepare(dataset))
    assert len(as_flags(options)) < 25
    assert [one.label for one in read(frame, options).series] == [f"S{k}" for k in range(2000) if k not in (7, 9)]


@pytest.mark.parametrize("role", [role for role in get_args(Role) if role not in ("time", "season")])
def test_a_further_column_can_take_any_role_and_leave_it(role):
    frame = pd.DataFrame(long_rows()[1:], columns=long_rows()[0]).assign(extra=lambda f: 1 + f["year"] // 1997)
    options = with_roles(ReadOptions(), read(frame).understood.plan, ["extra"], role)
    plan = read(frame, options).understood.plan
    assert "extra" in plan.named(role)
    options = with_roles(options, plan, ["count"], "value")
    options = with_roles(options, read(frame, options).understood.plan, ["extra"], "not used")
    assert observations(read(frame, options)) == SURVEY


def test_a_year_can_be_left_out_of_a_run_and_a_run_can_be_the_effort():
    header = ["site", *(f"{word}_{year}" for word in ("n", "walks") for year in YEARS)]
    data = as_text([header, ["A", *COUNTS["Kola"], *(2 + year % 2 for year in YEARS)]]).encode()
    options = with_roles(ReadOptions(), read(data).understood.plan, ["walks_1993"], "effort")
    rates = {year: x / (2 + year % 2) for year, x in SURVEY["Kola"].items()}
    assert observations(read(data, options)) == {"A": rates}
    options = with_roles(options, read(data, options).understood.plan, ["n_1990"], "not used")
    assert observations(read(data, options)) == {"A": {year: x for year, x in rates.items() if year > 1990}}
    options = with_roles(options, read(data, options).understood.plan, ["n_1990"], "value")
    assert observations(read(data, options)) == {"A": rates}


def test_the_logs_of_a_column_come_before_those_of_the_file():
    data = as_text(wide_rows()).encode()
    plan = read(data).understood.plan
    dataset = read(data, with_logs(ReadOptions(), plan, ["Kola"], False))
    assert logs_taken(dataset, prepare(dataset, "log")) == {"Åby": True, "Kola": False, "Loch Ken": True}
    dataset = read(data, with_logs(dataset.options, dataset.understood.plan, ["Kola"], True))
    assert logs_taken(dataset, prepare(dataset, "none")) == {"Åby": False, "Kola": True, "Loch Ken": False}
    with pytest.raises(ReadError, match='no column "Cola"'):
        read(data, ReadOptions(no_log="Cola"))


def test_the_columns_are_shown_when_the_reading_is_refused():
    with pytest.raises(ReadError) as caught:
        read(as_text(long_rows()).encode(), ReadOptions(site="none"))
    site, _, count = caught.value.understood.views()
    assert (site.first, site.numbers.size) == (tuple(SURVEY), 0)
    assert (count.role, count.first[:2], count.numbers[:14].tolist()) == ("value", ("12", "340"), COUNTS["Åby"])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"repeats": "count", "se": "count"}, "no values for the standard errors"),
        ({"time": "none", "season": "year"}, "column of years"),
    ],
)
def test_a_role_without_its_partner_is_explained(options, message):
    with pytest.raises(ReadError, match=message):
        read(as_text(long_rows()).encode(), ReadOptions(**options))
