"""Everything that version 1.0 offered to programs. Later versions may add to it; nothing here may be edited away."""

import inspect
import json
import re
from pathlib import Path

import numpy as np
import pytest
import streamlit as st

import core
from core.cli.main import parser
from tests.app.app_driver import open_app
from tests.interface import interface
from tests.surveys import survey

MODEL = {"level": 0.95, "correction": "published", "trend": "none", "gaps": "auto"}
READING = {"site": (), "time": None, "value": (), "sheet": None, "missing": (), "layout": None, "header_row": None}
READING |= {"last_row": None, "step": None, "repeats": "skip", "separator": None, "decimal": None, "encoding": None}
FUNCTIONS = {
    "biascorrect": (
        ["x", "order", "method"],
        {"x": None, "order": None, "method": "mle", "phi": None, "n": None} | MODEL,
    ),
    "analyse": (["source"], {"order": 2, "method": "mle", "transform": "auto", "offset": None} | MODEL | READING),
}
RESULT_FIELDS = "phi_hat phi_correct ci_hat ci_correct n note interval cycle ci_period slope"

# A flag, and the values that it must accept.
BOTH = """-o=a.csv --output=a.xlsx --method=mle|cmle|burg|yw|ols --correction=published|refined --trend=none|linear
    --level=0.9 --missing=-999 --sheet=a --header-row=0 --last-row=9 --separator=comma|semicolon|tab|space|pipe|none
    --decimal=point|comma --encoding=utf-8"""
COMMANDS = {
    "": "--port=8600 --address=127.0.0.1 --no-browser",
    "fit a.csv": f"""{BOTH} --order=1|2 --gaps=auto|longest-run --transform=auto|log|none --offset=0.5 --site=a --time=a
        --value=a --layout=years-down|years-across --step=2 --repeats=skip|mean|sum""",
    "correct a.csv": BOTH,
    "build-tables": """--seed=1 --degree=3 --grid-ar1=9 --grid-ar2=5 --replicates=9 --lengths=10 --critical-grid=3
        --critical-replicates=9 --critical-lengths=10 --out=a --work=a --workers=1""",
    "validate": "--only=reference|paper|accuracy|refined|real|sparse --quick --seed=1 -o=a --output=a --workers=1",
    "benchmark": "--quick",
}
COLUMNS = """series status note n first_year last_year phi1_hat phi1_hat_lower phi1_hat_upper phi2_hat phi2_hat_lower
    phi2_hat_upper phi1_correct phi1_correct_lower phi1_correct_upper phi2_correct phi2_correct_lower phi2_correct_upper
    regime_hat regime_correct period_hat period_correct order method correction level transform offset trend gaps
    version habitat latitude cycle period_lower period_upper slope n_missing interval"""
PAGE_PATHS = {"", "overview", "site", "compare", "data", "calculator", "method"}


def test_the_exported_names():
    names = {"InputError", "Result", "__version__", "analyse", "biascorrect"}
    assert names <= set(core.__all__) and all(hasattr(core, name) for name in names)
    assert issubclass(core.InputError, ValueError)
    given = dict.fromkeys(RESULT_FIELDS.split(), 1)
    assert vars(core.Result(**given)).items() >= given.items()


@pytest.mark.parametrize("name", FUNCTIONS)
def test_arguments_keep_their_names_places_and_defaults(name):
    positional, defaults = FUNCTIONS[name]
    signature = inspect.signature(getattr(core, name))
    assert list(signature.bind(*positional).arguments) == positional
    signature.bind(**dict.fromkeys([*positional, *defaults]))
    assert {keyword: signature.parameters[keyword].default for keyword in defaults} == defaults


@pytest.mark.parametrize("command", COMMANDS)
def test_every_flag_takes_its_values(command):
    top = parser()
    for flag, values in re.findall(r"(\S+?)(?:=(\S+))?(?:\s|$)", COMMANDS[command]):
        for words in ([flag, value] for value in values.split("|")) if values else [[flag]]:
            assert top.parse_args([*command.split(), *words]).run


def test_all_that_version_1_1_offered_is_still_there():
    released = json.loads(Path(__file__).with_name("interface_1_1.json").read_text(encoding="utf-8"))
    assert len(released) > 300 and set(released) - set(interface()) == set()


def test_the_version_flag(capsys):
    with pytest.raises(SystemExit):
        parser().parse_args(["--version"])
    assert capsys.readouterr().out.strip() == core.__version__


def test_the_result_columns_keep_their_order():
    table, columns = core.analyse(survey()), COLUMNS.split()
    assert [name for name in table if name in columns] == columns
    for name in ("summary", "warnings"):
        assert isinstance(table.attrs[name], tuple) and all(isinstance(line, str) for line in table.attrs[name])


def test_the_page_paths(monkeypatch):
    offered, navigation = set(), st.navigation

    def recording(pages, **more):
        offered.update(page.url_path for page in pages)
        return navigation(pages, **more)

    monkeypatch.setattr(st, "navigation", recording)
    open_app()
    assert offered >= PAGE_PATHS
    assert all((Path(__file__).parents[1] / "pages" / f"{path}.py").is_file() for path in PAGE_PATHS - {""})


@pytest.mark.parametrize(
    ("settings", "estimates", "limits"),
    [
        ({}, [0.2185858, -0.8471424, 0.2528535, -0.9151788], [-0.0799233, 0.5492129, -0.9997217, -0.4046165]),
        (
            {"correction": "refined", "trend": "linear"},
            [0.2139783, -0.8459469, 0.2826731, -0.8673937],
            [-0.0908073, 0.5228782, -0.9835264, -0.515346],
        ),
        ({"order": 1, "correction": "refined"}, [-0.099527, -0.0317726], [-0.6202626, 0.5486818]),
    ],
)
def test_the_numbers_are_those_that_it_gave(settings, estimates, limits):
    x = [2.1, 3.4, 3.9, 2.2, None, 2.8, 4.1, 3.0, 1.9, None, None, 3.7, 2.5, 2.4, 2.2, 3.1, 3.3, 2.0, 2.6]
    result = core.biascorrect(x, **settings)
    assert np.r_[result.phi_hat, result.phi_correct, result.ci_correct.ravel()] == pytest.approx(
        estimates + limits, abs=1e-6
    )
