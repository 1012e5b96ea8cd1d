"""The packaging files agree, and the manual's examples and links work."""

import doctest
import re
import shlex
import sys
import tomllib
from pathlib import Path

import pytest

import core
from core.cli.main import main, parser

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")), ROOT / "tables/README.md", ROOT / "sample_data/README.md"]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)


def test_requirements_and_pyproject_agree():
    listed = [line for line in (ROOT / "requirements.txt").read_text().splitlines() if not line.startswith("#")]
    assert listed == tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]


def test_the_citation_names_this_version():
    assert f"\nversion: {core.__version__}\n" in (ROOT / "CITATION.cff").read_text(encoding="utf-8")


def test_links_lead_somewhere():
    for page in PAGES:
        for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), f"{page.name}: {target}"


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    """A folder where examples find the samples and may write, with `core` under its installed name."""
    (tmp_path / "sample_data").symlink_to(ROOT / "sample_data")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setitem(sys.modules, "arcorrect", core)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "pycon")], ids=lambda page: page.name)
def test_interactive_examples_print_what_they_show(page, checkout):
    example = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "pycon")), {}, page.name, str(page), 0)
    outcome = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(example)
    assert outcome.attempted and not outcome.failed


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "console")], ids=lambda page: page.name)
def test_commands_run(page, checkout):
    """Analyses are run. Commands that take minutes or start a server are parsed."""
    text = "".join(blocks(page, "console")).replace("\\\n", "")
    commands = re.findall(r"^(?:\$ )?(?:arcorrect|python3? -m core|python3 run.py(?! test))\b(.*)", text, re.MULTILINE)
    assert commands
    for arguments in (shlex.split(command, comments=True) for command in commands):
        if arguments[:1] in (["fit"], ["correct"], ["compare"], ["seasons"], ["forecast"], ["plot"]):
            assert main(arguments) == 0
        else:
            assert parser().parse_args(arguments).run


def test_no_two_source_files_share_a_name():
    names = [path.name for folder in ("core", "pages") for path in (ROOT / folder).rglob("[!_]*.py")]
    assert len(names) > 100 and {name for name in names if names.count(name) > 1} == set()
