import argparse
import re
from dataclasses import fields
from pathlib import Path

import pytest

from core.errors import InputError
from core.reading import ReadOptions, limits, read
from core.reading.flags import add_flags, as_flags, options_from
from tests.reading.outcome import observations
from tests.reading.survey import SURVEY, as_text, each_layout

EVERY_CHOICE = ReadOptions(
    site=("site name", "-odd"),
    time="År",
    value=("a",),
    sheet="Sheet 2",
    missing=("-999", "n.d."),
    layout="years-down",
    header_row=0,
    last_row=40,
    step=0.5,
    repeats="mean",
    separator="tab",
    decimal="comma",
    encoding="shift-jis",
    species=("Art",),
    season="date",
    effort="trap nights",
    effort_per="visit",
    se=("low", "high"),
    attribute=("lat",),
    ignore=("NAO",),
    absent="zero",
    where=("site!=-odd", "sex=f"),
    years=":2010",
    year_start=7,
    blanks="above",
    keep_rows=("5",),
    drop_rows=("7:9", "12"),
    individual="tag",
    per_visit=True,
    visit=("round",),
    pool=("plot",),
    log=("rest",),
    no_log=("NAO",),
    accept=("same name",),
)


def parse(arguments):
    parser = argparse.ArgumentParser()
    add_flags(parser)
    return options_from(parser.parse_args(arguments))


def test_every_option_has_a_flag_that_gives_it_back():
    assert all(getattr(EVERY_CHOICE, field.name) != field.default for field in fields(ReadOptions))
    assert parse(as_flags(EVERY_CHOICE)) == EVERY_CHOICE
    assert as_flags(parse([])) == []


def test_short_forms():
    assert parse(["--separator", ";", "--decimal", ",", "--missing", "-999"]) == ReadOptions(
        separator="semicolon", decimal="comma", missing=[-999]
    )


@pytest.mark.parametrize(
    "wrong",
    [
        *({"layout": "long"}, {"decimal": ";"}, {"header_row": -1}, {"step": 0}, {"repeats": None}, {"absent": 0}),
        *({"where": "site"}, {"where": "=Kola"}, {"years": "1990"}, {"years": "2000:1990"}, {"years": "a:b"}),
        *({"year_start": 13}, {"drop_rows": "9:3"}, {"keep_rows": "last"}),
    ],
)
def test_unknown_choices(wrong):
    with pytest.raises(InputError):
        ReadOptions(**wrong)


@each_layout
def test_the_guesses_given_as_choices_read_the_same(layout):
    data = as_text([["Title"], *layout(), ["* note"]], ";").encode("cp1252")
    plan = read(data).understood.plan
    given = {
        name: getattr(plan, name) for name in ("encoding", "separator", "header_row", "last_row", "layout", "step")
    }
    given |= {
        "site": plan.named("site") or "none",
        "value": plan.named("value"),
        "time": [*plan.named("time"), None][0],
    }
    assert observations(read(data, ReadOptions(**given))) == SURVEY


def test_the_forms_that_come_naturally_in_python():
    natural = ReadOptions(where={"site": ["A", 1]}, years=(1990, None), drop_rows=[3])
    assert natural == ReadOptions(where=("site=A", "site=1"), years="1990:", drop_rows=("3",))


def test_the_manual_lists_every_flag_and_limit():
    manual = "".join(
        (Path(__file__).parents[2] / "docs" / page).read_text("utf-8") for page in ("input.md", "records.md")
    )
    for field in fields(ReadOptions):
        assert re.search(f"`--{field.name.replace('_', '-')}[` ]", manual)
    for name, limit in vars(limits).items():
        if name.startswith("MAX_"):
            assert (f"| {limit // limits.MEGABYTE} MB |" if name.endswith("BYTES") else f"| {limit:,} |") in manual
