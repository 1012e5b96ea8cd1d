"""Everything that a program can rely on, as plain data. `python -m tests.interface` prints it for a release."""

import inspect
import json
from pathlib import Path

import core
from core.cli.main import parser

SAMPLE = Path(core.__file__).parents[1] / "sample_data" / "portal_rodents.csv"


def interface():
    """Each line is one promise."""
    lines = []
    for name in core.__all__:
        lines.append(name)
        if inspect.isfunction(one := getattr(core, name)) or name == "Result":
            for place, keyword in enumerate(inspect.signature(one).parameters.values()):
                where = "" if keyword.kind == keyword.KEYWORD_ONLY else f" in place {place}"
                lines.append(f"{name}({keyword.name}={keyword.default!r}){where}")
    (commands,) = (action.choices for action in parser()._actions if isinstance(action.choices, dict))
    for command, own in commands.items():
        for action in own._actions:
            lines += [
                f"{command} {flag} {value}".strip()
                for flag in action.option_strings
                for value in action.choices or [""]
            ]
    for function in (core.analyse, core.compare):
        table = function(SAMPLE)
        lines += [f"{function.__name__}: column {place} is {name}" for place, name in enumerate(table)]
        lines += [f"{function.__name__}: attrs has {name}" for name in table.attrs]
    return lines


if __name__ == "__main__":
    print(json.dumps(interface(), indent=0))
