"""How the exported functions speak to a Python user: errors name keywords, and warnings go to a log."""

import inspect
import logging
from collections.abc import Callable, Collection, Iterable
from difflib import get_close_matches
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from ..errors import InputError
from ..messages import Message
from .saved_keywords import with_saved_keywords

P = ParamSpec("P")
T = TypeVar("T")
F = TypeVar("F", bound=Callable[..., Any])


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


def with_keywords_of(other: Callable[..., Any], only: Collection[str] = ()) -> Callable[[F], F]:
    """Spells out `**options` in a signature and its docstring, so that they cannot fall behind the other function's."""
    options = [one for one in [*inspect.signature(other).parameters.values()][1:] if not only or one.name in only]

    def spelt_out(function: F) -> F:
        signature = inspect.signature(function)
        *own, _ = signature.parameters.values()
        function.__signature__ = signature.replace(parameters=[*own, *options])  # type: ignore[attr-defined]
        function.__doc__ = (function.__doc__ or "").replace("**options", ", ".join(one.name for one in options))
        return function

    return spelt_out


def announce(warnings: Iterable[Message]) -> None:
    """Logs each warning, doubts first.

    Python prints a logged warning unless told otherwise. `warnings.warn` would stop a program run with `-W error`.
    """
    for warning in sorted(warnings, key=lambda warning: not warning.question):
        logging.getLogger("arcorrect").warning("arcorrect: %s", warning.worded("keywords"))
