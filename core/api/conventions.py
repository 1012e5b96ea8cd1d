"""How the exported functions speak to a Python user: errors name keywords, and warnings go to a log."""

import inspect
import logging
from collections.abc import Callable, Iterable
from difflib import get_close_matches
from functools import wraps
from typing import ParamSpec, TypeVar

from ..errors import InputError
from ..messages import Message
from .saved_keywords import with_saved_keywords

P = ParamSpec("P")
T = TypeVar("T")


class UnknownOption(InputError, TypeError):
    """A misspelt keyword is both unusable input and, as anywhere in Python, a TypeError."""


def exported(function: Callable[P, T]) -> Callable[P, T]:
    """Makes a function's errors name their remedies as keywords."""
    known = list(inspect.signature(function).parameters)

    @wraps(function)
    def worded_for_python(*arguments: P.args, **keywords: P.kwargs) -> T:
        if unknown := [name for name in keywords if name not in known]:
            guess = "".join(f" Did you mean {name!r}?" for name in get_close_matches(unknown[0], known, 1))
            raise UnknownOption(f"Unknown option {unknown[0]!r}.{guess} The options are: {', '.join(known)}.")
        try:
            return function(*arguments, **with_saved_keywords(known, arguments, keywords))
        except InputError as error:
            error.args = (error.message.worded("keywords"),)
            raise

    return worded_for_python


def announce(warnings: Iterable[Message]) -> None:
    """Logs each warning, doubts first.

    Python prints a logged warning unless told otherwise. `warnings.warn` would stop a program run with `-W error`.
    """
    for warning in sorted(warnings, key=lambda warning: not warning.question):
        logging.getLogger("arcorrect").warning("arcorrect: %s", warning.worded("keywords"))
