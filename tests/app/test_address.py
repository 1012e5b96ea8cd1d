"""Choices as the words of a URL."""

from dataclasses import dataclass
from typing import Literal

import pytest

from core.errors import InputError
from core.reading import ReadOptions
from core.settings import Settings
from pages.ui.visitor.address import drop_unusable, kinds, parsed, written


@pytest.mark.parametrize(
    ("kind", "values"),
    [
        (str, ["", "a&b=c", "1", "Ø ,"]),
        (str | None, [None, "none", "2"]),
        (float | None, [None, 0.0, 0.1 + 0.2, -1e-9, 1e22]),
        (int | None, [None, 0, 12]),
        (bool, [True, False]),
        (Literal[1, 2], [1, 2]),
        (Literal["a", "b"] | None, [None, "b"]),
        (tuple[str, ...], [(), ("a,b",), ("site=A", "year!=1990")]),
        (tuple[str, ...] | None, [(), ("Kola",)]),
        (tuple[float | None, float | None] | None, [None, (None, 1990.0), (1962.5, None)]),
    ],
)
def test_a_value_comes_back_as_it_went(kind, values):
    assert [repr(parsed(written(value), kind)) for value in values] == list(map(repr, values))


@pytest.mark.parametrize(
    ("words", "kind"),
    [(["3"], Literal[1, 2]), (["nan"], float), (["1.5"], int), (["x"], float | None), (["1"], tuple[float, float])],
)
def test_words_of_another_type_are_refused(words, kind):
    with pytest.raises(ValueError, match=r"is no|invalid literal|shorter|longer"):
        parsed(words, kind)


def test_every_setting_and_reading_option_fits_into_the_url():
    for record in (Settings, ReadOptions):
        for name, kind in kinds(record).items():
            assert parsed(written(getattr(record(), name)), kind) == getattr(record(), name), name
    taken = {"sample", "file", "checksum", "series", "colour", "filter", "view", "sort", "zoom", "camera"}
    assert not kinds(Settings).keys() & kinds(ReadOptions).keys()
    assert not taken & {*kinds(Settings), *kinds(ReadOptions)}


@dataclass
class Pair:
    mode: str = "off"
    amount: float | None = None
    size: int = 1

    def __post_init__(self):
        if self.size < 1 or (self.mode == "on" and self.amount is None):
            raise InputError("No.")


def test_only_what_is_at_fault_is_dropped():
    query = {"mode": ["on"], "amount": ["2"], "size": ["0"], "other": ["x"]}
    assert drop_unusable(query, Pair) == ["size"]
    assert list(query) == ["mode", "amount", "other"]
    assert drop_unusable(query, Pair) == []
    assert drop_unusable({"amount": ["x"], "size": ["0"]}, Pair) == ["amount", "size"]
