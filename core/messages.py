"""What the program tells its user, as records. Each interface words the remedies in its own way."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

Interface = Literal["flags", "keywords", "controls"]
"""The command line, Python and the dashboard."""

# A longer list of values is left for the user to type, since it would bury the sentence.
_MOST_VALUES = 12


@dataclass(frozen=True)
class Choice:
    """A remedy: an imperative without a full stop, and the options that carry it out.

    An option is a field of `Settings` or `ReadOptions`. Its value is `...` where only the user can supply it.
    """

    label: str
    options: tuple[tuple[str, Any], ...]

    @property
    def complete(self) -> bool:
        """Whether one click can apply it."""
        return all(value is not ... for _, value in self.options)

    def worded(self, interface: Interface) -> str:
        if interface == "controls":
            return f"{self.label}."
        options = [(name, ... if isinstance(v, tuple) and len(v) > _MOST_VALUES else v) for name, v in self.options]
        if interface == "keywords":
            return f"{self.label} ({', '.join(_keyword(*option) for option in options)})."
        return f"{self.label} ({' '.join(word for option in options for word in _flag(*option))})."


def choice(label: str, **options: Any) -> Choice:
    return Choice(label, tuple(options.items()))


def accepting(label: str, kind: str) -> Choice:
    """The answer that leaves the reading as it is, and closes the reader's question of this kind."""
    return choice(label, accept=(kind,))


@dataclass(frozen=True)
class Message:
    """`kind` is what code looks at; `text` is for people, and names no flag, keyword or control.

    A message with a `question` is a doubt: its answer could change the numbers, and `choices` are the answers.
    `series` are the positions of the series that it concerns; `rows` (from 1) and `columns` (by name) are the file's.
    """

    kind: str
    text: str
    choices: tuple[Choice, ...] = ()
    question: str = ""
    series: tuple[int, ...] = ()
    rows: tuple[int, ...] = ()
    columns: tuple[str, ...] = ()

    def worded(self, interface: Interface = "flags") -> str:
        parts = (self.text, self.question, *(one.worded(interface) for one in self.choices))
        return " ".join(filter(None, parts))

    def __str__(self) -> str:
        return self.worded()


def worded(messages: Iterable[Message], interface: Interface) -> tuple[str, ...]:
    return tuple(message.worded(interface) for message in messages)


def as_message(given: Message | str) -> Message:
    """A sentence that offers no choice needs no record of its own."""
    return given if isinstance(given, Message) else Message("plain", given)


def flag_of(option: str) -> str:
    return "--" + option.replace("_", "-")


def _flag(option: str, value: Any) -> list[str]:
    if value is ... or value is True:
        return [flag_of(option)]
    words = []
    for text in map(_plain, value if isinstance(value, tuple) else [value]):
        # Double quotes serve in every shell. Standing alone, a value that starts with a dash would be a flag.
        bare = text and all(letter.isalnum() or letter in "._-:=+/" for letter in text)
        words.append(flag_of(option) + ("=" if text.startswith("-") else " ") + (text if bare else _quoted(text)))
    return words


def _keyword(option: str, value: Any) -> str:
    if value is ...:
        return f"{option}=..."
    values = value if isinstance(value, tuple) else [value]
    texts = ", ".join(_quoted(one) if isinstance(one, str) else _plain(one) for one in values)
    return f"{option}={texts}" if len(values) == 1 else f"{option}=[{texts}]"


def _plain(value: Any) -> str:
    return f"{value:.10g}" if isinstance(value, float) else str(value)


def _quoted(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'
