"""Each printed line is run as a user would run it, and must give the table that was on screen."""

import inspect
import os
import re
import shlex
import shutil
import subprocess
import sys
from dataclasses import fields
from pathlib import Path

import pandas as pd
import pytest

import core
from core.analysis.analysis import analyse_dataset
from core.cli.main import main, parser
from core.export.data_file import PASTED_NAME, DataFile
from core.export.repeat_command import ELSEWHERE, RESULTS, ROOT, instruction, needs_saving, recipes, this_machine
from core.export.shell_lines import shell_line
from core.export.spreadsheets import to_csv
from core.reading import ReadOptions, read
from core.reading.samples import SAMPLES
from core.results_table import results_table
from core.settings import Settings
from tests.surveys import as_csv, awkward, survey

AWKWARD_WORDS = ["", "two words", "it's", 'the "Rock"', "$HOME", "a`b`", "100%", "a&b|c>d", "a,b", "@x", "~", "*", "=x"]
AWKWARD_WORDS += ["C:\\my data\\", 'back\\"slash', "Åby!", "(n)", "#1", "a;b", "“curly”", "--offset=-0.25"]
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs sh")


def expected(content, data, settings):
    return results_table(analyse_dataset(read(content, data.options), settings).outcomes)


def assert_written(folder, table):
    assert (folder / RESULTS).read_text(encoding="utf-8-sig") == to_csv(table, bom=False).decode()


def by_title(settings, data, machine):
    return {recipe.title: recipe.code for recipe in recipes(settings, data, machine)}


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    """A checkout with an awkward path, whose .venv is set up already: it hands over to the tests' Python."""
    root = tmp_path_factory.mktemp("clone") / "Anna's $tools"
    (root / ".venv/bin").mkdir(parents=True)
    (root / "core").symlink_to(ROOT / "core")
    for name in ("run.py", "requirements.txt"):
        shutil.copy(ROOT / name, root)
    shutil.copy(ROOT / "requirements.txt", root / ".venv/installed-requirements.txt")
    (root / ".venv/bin/python").write_text(f'#!/bin/sh\nexec {shlex.quote(sys.executable)} "$@"\n')
    (root / ".venv/bin/python").chmod(0o755)
    return this_machine(root)


def odd_upload(folder):
    column = 'voles "seen" ($ per 100%)'
    content = as_csv(awkward().rename(columns={"count": column}))
    data = DataFile(
        "-my voles' file.csv",
        ReadOptions(
            value=(column,), site=("site",), missing=("-999", "n a"), where=("site!=Explosive",), years="1991:"
        ),
    )
    (folder / data.name).write_bytes(content)
    settings = Settings(1, "ols", 0.8, "refined", "linear", offset=-0.25)
    return settings, data, expected(content, data, settings)


@posix_only
def test_a_sample_from_a_checkout_in_any_folder(checkout, tmp_path):
    sample = SAMPLES["portal"]
    data = DataFile(sample.path.name, sample.options, sample=sample.path)
    subprocess.run(by_title(Settings(), data, checkout)["Terminal"], shell=True, cwd=tmp_path, check=True)
    assert_written(tmp_path, expected(sample.path, data, Settings()))
    assert not needs_saving(data, checkout) and needs_saving(data, ELSEWHERE)


@posix_only
def test_the_python_lines_from_a_checkout(checkout, tmp_path):
    settings, data, table = odd_upload(tmp_path)
    code = by_title(settings, data, checkout)["Python"]
    python = re.match("# Run this with (.*), which", code)[1]
    (tmp_path / "repeat.py").write_text(f"{code}\nresults.to_pickle('results.pickle')\n", encoding="utf-8")
    subprocess.run([python, "repeat.py"], cwd=tmp_path, check=True)
    again = pd.read_pickle(tmp_path / "results.pickle")
    pd.testing.assert_frame_equal(again.drop(columns="note"), table.drop(columns="note"))


@posix_only
@pytest.mark.skipif(not shutil.which("Rscript"), reason="needs R")
def test_the_r_lines_from_a_checkout(checkout, tmp_path):
    settings, data, table = odd_upload(tmp_path)
    code = by_title(settings, data, checkout)["R"] + "\ncat(names(results)[1], results$phi1_correct)\n"
    (tmp_path / "repeat.R").write_text(code, encoding="utf-8")
    said = subprocess.run(["Rscript", "repeat.R"], cwd=tmp_path, check=True, stdout=subprocess.PIPE, text=True).stdout
    first, *numbers = said.replace("NA", "nan").split()
    assert first == "series"
    assert list(map(float, numbers)) == pytest.approx(list(table["phi1_correct"]), abs=1e-6, nan_ok=True)


def windows_words(line):
    """Splits a line by the documented rules of Microsoft's C runtime, which Python on Windows follows."""
    words, word, quoted = [], None, False
    for slashes, quotes, other in re.findall(r'(\\*)("+)|(.)', line):
        if other == " " and not quoted:
            words, word = words + [word] * (word is not None), None
            continue
        word, left = (word or "") + other + "\\" * (len(slashes) // 2) + '"' * (len(slashes) % 2), len(quotes)
        left -= len(slashes) % 2
        while left:
            pair = quoted and left > 1
            word, quoted, left = word + '"' * pair, quoted if pair else not quoted, left - 1 - pair
    return words + [word] * (word is not None)


def test_windows_lines_split_into_the_same_words():
    # The splitter itself, against the standard library's quoting.
    assert windows_words(subprocess.list2cmdline(AWKWARD_WORDS)) == AWKWARD_WORDS
    line = shell_line(["py", *AWKWARD_WORDS], "cmd")
    assert windows_words(line) == ["py", *AWKWARD_WORDS]
    assert not re.search(r"[&|<>^()]", re.sub(r'"[^"]*"', "", line)), "the Command Prompt would act on these"
    assert shell_line(["py", *AWKWARD_WORDS], "powershell") == line.replace("py", "py --%", 1)
    assert shell_line(["C:\\Anna's files\\python.exe", "fit"], "powershell") == "& 'C:\\Anna''s files\\python.exe' fit"


@posix_only
def test_posix_lines_split_into_the_same_words():
    line = shell_line(["printf", "%s\\n", *AWKWARD_WORDS], "posix")
    assert subprocess.check_output(line, shell=True, encoding="utf-8").splitlines() == AWKWARD_WORDS


def test_the_line_for_windows_gives_the_same_table(tmp_path, monkeypatch):
    settings, data, table = odd_upload(tmp_path)
    monkeypatch.setattr(shutil, "which", lambda name: name == "py")
    program, script, *arguments = windows_words(by_title(settings, data, this_machine(windows=True))["Command Prompt"])
    monkeypatch.chdir(tmp_path)
    assert (program, Path(script), main(arguments)) == ("py", ROOT / "run.py", 0)
    assert_written(tmp_path, table)


@pytest.mark.parametrize("first", [(0,), (-999,), (-999, -1.5, -2.5, -0.5)])
def test_pasted_data_where_arcorrect_is_installed(first, tmp_path, monkeypatch):
    cells = survey()
    cells.loc[cells.index[: len(first)], "count"] = first
    content, settings = cells.to_csv(sep="\t", index=False).encode(), Settings(gaps="longest-run")
    data, table = DataFile(PASTED_NAME, pasted=True, content=content), expected(content, DataFile(""), settings)
    assert f"Save the data as {PASTED_NAME}" in instruction(data, ELSEWHERE)
    (tmp_path / PASTED_NAME).write_bytes(content)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setitem(sys.modules, "arcorrect", core)
    lines, made = by_title(settings, data, ELSEWHERE), {}
    program, *arguments = shlex.split(lines["Terminal"])
    assert (program, main(arguments)) == ("arcorrect", 0)
    assert_written(tmp_path, table)
    exec(lines["Python"], made)
    pd.testing.assert_frame_equal(made["results"].drop(columns="note"), table.drop(columns="note"))


def test_every_option_is_a_flag_and_a_keyword():
    """The lines are written from the fields, so a field that either lacked would break them."""
    names = {field.name for record in (Settings, ReadOptions) for field in fields(record)}
    assert names <= set(vars(parser().parse_args(["fit", "a.csv"])))
    assert names <= set(inspect.signature(core.analyse).parameters)


def test_an_installed_program_that_is_not_on_the_path(tmp_path, monkeypatch):
    monkeypatch.setattr(shutil, "which", lambda name: None)
    assert this_machine(tmp_path).program == (sys.executable, "-m", "arcorrect")


def test_a_visitor_is_told_no_path_of_the_server():
    sample = SAMPLES["voles"].path
    for code in by_title(Settings(), DataFile(sample.name, sample=sample), ELSEWHERE).values():
        assert sample.name in code and str(ROOT) not in code


def test_the_results_never_take_the_name_of_the_data():
    assert shlex.split(by_title(Settings(), DataFile(RESULTS), ELSEWHERE)["Terminal"])[-1] != RESULTS


def test_every_setting_with_a_value_is_spelled_out():
    lines = by_title(Settings(), DataFile("a.csv"), ELSEWHERE)
    for name in (field.name for field in fields(Settings) if field.default not in (None, ())):
        assert f" --{name.replace('_', '-')} " in lines["Terminal"] and f" {name}=" in lines["Python"]
