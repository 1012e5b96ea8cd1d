"""The lines that repeat an analysis: in a terminal, in Python and in R."""

import json
import shutil
import sys
from collections.abc import Mapping
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

from ..analysis.forecasting import USED
from ..messages import flag_of
from ..reading import ReadOptions
from ..reading.flags import as_flags
from ..settings import Settings
from .data_file import DataFile
from .shell_lines import SHELL_NAMES, Shell, shell_line

ROOT = Path(__file__).resolve().parents[2]
RESULTS = "arcorrect-results.csv"
# What each command gives, and the settings that it takes if not all.
_GIVES = {"fit": "results", "compare": "comparison", "seasons": "by_season", "forecast": "forecasts"}
_TAKES = {"seasons": ("order", "level", "transform", "offset"), "forecast": USED}

Questions = Mapping[str, Mapping[str, Any]]
"""Commands, each with the options that are its own."""


@dataclass(frozen=True)
class Machine:
    """Where the lines will be run. `program` starts arcorrect there, from a `checkout` or else installed."""

    program: tuple[str, ...]
    shells: tuple[Shell, ...]
    checkout: Path | None = None
    has_samples: bool = True


ELSEWHERE = Machine(("arcorrect",), tuple(SHELL_NAMES), has_samples=False)
"""That of a visitor to a dashboard which others host. Nothing of the server's is of use there."""


def this_machine(root: Path = ROOT, windows: bool = sys.platform == "win32") -> Machine:
    shells: tuple[Shell, ...] = ("cmd", "powershell") if windows else ("posix",)
    if (root / "run.py").exists():
        names = ("py", "python") if windows else ("python3", "python")
        return Machine((next(filter(shutil.which, names), sys.executable), str(root / "run.py")), shells, root)
    return Machine(("arcorrect",) if shutil.which("arcorrect") else (sys.executable, "-m", "arcorrect"), shells)


@dataclass(frozen=True)
class Recipe:
    title: str
    language: str
    code: str


def chosen(record: Settings | ReadOptions) -> dict[str, Any]:
    """Every setting that has a value; of the reading options, those that are not left to guess."""
    unsaid = {field.name: field.default if isinstance(record, ReadOptions) else None for field in fields(record)}
    return {name: value for name, usual in unsaid.items() if (value := getattr(record, name)) not in (usual, ())}


def _literal(value: Any) -> str:
    """In Python. Text is written the same way in R."""
    if isinstance(value, tuple):
        return _literal(value[0]) if len(value) == 1 else f"[{', '.join(map(_literal, value))}]"
    return json.dumps(value, ensure_ascii=False) if isinstance(value, str) else str(value)


def _path(data: DataFile, machine: Machine) -> str:
    if data.sample and machine.has_samples:
        return str(data.sample)
    return _local(data.name)


def _local(name: str) -> str:
    return f"./{name}" if name.startswith(("-", "~")) else name


def _second_file(data: DataFile) -> dict[str, str]:
    return {name: _local(file) for name in ("site_table", "covariate_table") if (file := getattr(data, name))}


def _options(command: str, own: Mapping[str, Any], settings: Settings, data: DataFile) -> dict[str, Any]:
    """All but those that read the file."""
    every = chosen(settings) | _second_file(data)
    return {**own, **{name: value for name, value in every.items() if name in _TAKES.get(command, every)}}


def _flags(options: Mapping[str, Any]) -> list[str]:
    words = []
    for name, value in options.items():
        for one in value if isinstance(value, tuple) else [value]:
            flag, text = flag_of(name), str(one).removesuffix(".0" if isinstance(one, float) else "")
            words += [flag] if one is True else [f"{flag}={text}"] if text.startswith("-") else [flag, text]
    return words


def _python(settings: Settings, data: DataFile, machine: Machine, questions: Questions) -> str:
    def call(command: str) -> list[str]:
        given = _options(command, questions[command], settings, data) | chosen(data.options)
        arguments = [_literal(_path(data, machine)), *(f"{name}={_literal(value)}" for name, value in given.items())]
        opening = f"{_GIVES[command]} = arcorrect.{'analyse' if command == 'fit' else command}("
        return ["", opening, *(f"    {one}," for one in arguments), ")"]

    start = ["import arcorrect"]
    if machine.checkout:
        python = machine.checkout / (".venv/Scripts/python.exe" if "cmd" in machine.shells else ".venv/bin/python")
        start = [
            f"# Run this with {python if python.exists() else sys.executable}, which has the packages it needs.",
            "import sys",
            "",
            f"sys.path.insert(0, {_literal(str(machine.checkout))})",
            "import core as arcorrect",
        ]
    return "\n".join([*start, *(line for command in questions for line in call(command))])


def _r(words: list[str], output: str) -> str:
    program, *arguments = map(_literal, words)
    lines = [""]
    for argument in arguments:
        if argument.startswith('"-') and len(lines[-1]) > 55:
            lines.append("")
        lines[-1] += f" {argument},"
    listed = "\n ".join(lines).removesuffix(",")
    return (
        f"arguments <- c(\n {listed}\n)\n"
        f"stopifnot(system2({program}, shQuote(arguments)) == 0)\n"
        f'results <- read.csv({_literal(output)}, fileEncoding = "UTF-8-BOM", check.names = FALSE,\n'
        '                    na.strings = "", colClasses = c(series = "character"))'
    )


def recipes(settings: Settings, data: DataFile, machine: Machine, further: Questions | None = None) -> list[Recipe]:
    """Each gives the results of every series. Shells that need the same line share one.

    The shells and Python repeat the `further` commands too.
    """
    questions: Questions = {"fit": {}, **(further or {})}

    def command(name: str) -> list[str]:
        output = f"arcorrect-{_GIVES[name].replace('_', '-')}.csv"
        output = f"new-{output}" if output in map(str.lower, (data.name, *_second_file(data).values())) else output
        flags = [*_flags(_options(name, questions[name], settings, data)), *as_flags(data.options)]
        return [*machine.program, name, _path(data, machine), *flags, "-o", output]

    commands = list(map(command, questions))
    served: dict[str, list[str]] = {}
    for shell in machine.shells:
        served.setdefault("\n".join(shell_line(words, shell) for words in commands), []).append(SHELL_NAMES[shell])
    return [
        *(Recipe(", ".join(names) if len(served) > 1 else "Terminal", "shell", line) for line, names in served.items()),
        Recipe("Python", "python", _python(settings, data, machine, questions)),
        Recipe("R", "r", _r(commands[0], commands[0][-1])),
    ]


def needs_saving(data: DataFile, machine: Machine) -> bool:
    """Whether the data are in no file on that machine."""
    return data.pasted or bool(data.sample and not machine.has_samples)


def instruction(data: DataFile, machine: Machine) -> str:
    if needs_saving(data, machine):
        where = f"Save the data as {data.name}. In that folder, each of these repeats the analysis."
    else:
        where = (
            f"In {'any folder' if data.sample else f'the folder of {data.name}'}, each of these repeats the analysis."
        )
    if others := [name for name in (data.site_table, data.covariate_table) if name not in ("", data.name)]:
        where += f" {' and '.join(others)} must be in that folder."
    if data.covariate_table and data.covariate_options != ReadOptions():
        where += f" No flag repeats your choices on reading {data.covariate_table}: name the workbook in its place."
    return where if machine.has_samples else f"{where} They need arcorrect installed on your own computer."
