"""The two general ways in which a file is refused."""

from collections.abc import Iterator
from contextlib import contextmanager

from ..errors import InputError
from ..messages import Message, choice
from .phrases import listing

_TITLES = {"time": "time column", "site": "site columns", "value": "value columns", "se": "standard errors"}
_TITLES |= {"where": "conditions", "repeats": "way of combining rows", "visit": "column of visits"}


def refusal(text: str, *options: str) -> InputError:
    """One that another choice of these options may mend."""
    titles = listing([_TITLES.get(option, option.replace("_", " ")) for option in options], word="or")
    return InputError(Message("refusal", text, (choice(f"Check the {titles}", **dict.fromkeys(options, ...)),)))


@contextmanager
def on_damage(text: str) -> Iterator[None]:
    """Damage shows in many ways, and a panic in Rust is not even an Exception."""
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:
        raise InputError(text) from error
