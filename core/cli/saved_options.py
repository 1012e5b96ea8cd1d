"""A project workbook's options, for the flags that the command line leaves out."""

from argparse import Namespace
from collections.abc import Sequence

from ..reading.project import open_project


def with_saved_options(arguments: Namespace, words: Sequence[str]) -> Namespace:
    """`words` are those that were parsed. They tell a flag that was given its default from one that was not given."""
    if project := open_project(getattr(arguments, "file", None)):
        given = {word[2:].partition("=")[0].replace("-", "_") for word in words if word.startswith("--")}
        saved = project.keywords(arguments.file, given, getattr(arguments, "kind", None))
        vars(arguments).update({name: value for name, value in saved.items() if name in arguments})
        if getattr(arguments, "covariate", None) == ["none"]:
            arguments.covariate = arguments.covariate_table = None
    return arguments
