"""Attributes from a second file: a table with a row for each site, joined to the series by name."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import cached_property
from pathlib import Path

import numpy as np
import pandas as pd

from ..errors import InputError
from ..messages import Message
from ..reading import Dataset, read_sites

# Of the messages that say what was joined, or why nothing was. Every kind about the table holds these words.
KIND = "site table"
CELLS = "cells of the site table"
NAMES_LISTED = 20
Key = tuple[str, ...]


def _text(values: Iterable[object]) -> list[str]:
    return ["" if pd.isna(v) else f"{v:.15g}" if isinstance(v, float) else str(v).strip() for v in values]


def _loose(key: Key) -> Key:
    """Without what a spreadsheet or a second typist changes: letter case, spacing, and zeros before a number."""
    return tuple(re.sub(r"(?<![\d.])0+(?=\d)", "", " ".join(name.replace("_", " ").casefold().split())) for name in key)


def _partners(names: Sequence[Key], keys: Sequence[Key]) -> list[Key | None]:
    """For each series' name, the table's. A loose match must be the only one on both sides."""
    exact, claims = set(keys), Counter(map(_loose, set(names)))
    offers = Counter(map(_loose, exact))
    loose = {_loose(key): key for key in exact if offers[_loose(key)] == claims[_loose(key)] == 1}
    return [None if not all(name) else name if name in exact else loose.get(_loose(name)) for name in names]


@dataclass(frozen=True)
class Pairing:
    """One way to join: the series' `names` with the `keys` that these `columns` of the table hold."""

    columns: list[str]
    names: list[Key]
    keys: list[Key]

    @cached_property
    def partners(self) -> list[Key | None]:
        return _partners(self.names, self.keys)

    @property
    def sites(self) -> int:
        return len(set(self.partners) - {None})

    @property
    def repeats(self) -> bool:
        named = [key for key in self.keys if any(key)]
        return len(set(named)) < len(named)

    def contradicts(self, other: "Pairing") -> bool:
        rows = set(zip(self.keys, other.keys, strict=True))
        return any(all(pair) and pair not in rows for pair in zip(self.partners, other.partners, strict=True))


def pair_sites(dataset: Dataset, sites: pd.DataFrame, table: str = "table of sites") -> Pairing:
    """A series' name is its label, or a part of it, such as the site where each site has a series for each species.

    Of the pairings that match well, one of columns headed as in the data is taken, and otherwise the best, unless
    another contradicts it: numbered sites match a column of row numbers too.
    """
    labels = [one.label for one in dataset.series]
    parts = {str(name).casefold(): _text(column) for name, column in dataset.attributes.items()}
    parts = {name: texts for name, texts in parts.items() if all(map(str.__contains__, labels, texts))}
    if len(headings := dataset.understood.plan.named("site")) == 1:
        parts.setdefault(headings[0].casefold(), labels)
    typed = sites.attrs.get("texts", {})
    cells = {name: _text(typed.get(name, column)) for name, column in sites.items()}

    def paired(texts: list[list[str]], columns: list[str]) -> Pairing:
        return Pairing(columns, list(zip(*texts, strict=True)), list(zip(*(cells[c] for c in columns), strict=True)))

    pairings = [paired([texts], [name]) for name in sites for texts in (labels, *parts.values())]
    most = max(pairing.sites for pairing in pairings)
    namesakes = [name for name in sites if name.casefold() in parts]
    if (headed := paired([parts[name.casefold()] for name in namesakes], namesakes)).sites > most / 2:
        return headed
    if not most:
        examples = ", ".join(f'"{label}"' for label in labels[:3])
        raise InputError(
            f"No column of the {table} holds the names of these series, such as {examples}. "
            "Spell the names as the data do."
        )
    good = sorted((one for one in pairings if one.sites > most / 2), key=lambda one: (one.repeats, -one.sites))
    for rival in good[1:]:
        if rival.repeats == good[0].repeats and rival.contradicts(good[0]):
            raise InputError(
                f"In the {table}, the columns {good[0].columns[0]} and {rival.columns[0]} could each hold the "
                "series' names. Remove the one that does not, or head the right one as in the data."
            )
    return good[0]


def _listed(keys: Iterable[Key], others: Iterable[Key] = ()) -> str:
    """Each with its likely partner among the `others`, if it has one."""
    names, spare = list(dict.fromkeys(" ".join(key) for key in keys)), [" ".join(key) for key in others]
    shown = [
        name + "".join(f' (perhaps "{close}")' for close in get_close_matches(name, spare, 1, 0.8))
        for name in names[:NAMES_LISTED]
    ]
    return ", ".join(shown) + (f" and {len(names) - len(shown):,} more" if len(names) > len(shown) else "")


def _warnings(names: list[Key], partners: list[Key | None], keys: list[Key], torn: set[Key]) -> list[Message]:
    lacking, used = tuple(i for i, partner in enumerate(partners) if partner is None), set(partners)
    unused, messages = [key for key in keys if key not in used and any(key)], []
    if lacking:
        text = (
            f"Not in the table of sites, and so without its attributes: {_listed((names[i] for i in lacking), unused)}."
        )
        messages.append(Message("not in the site table", text, series=lacking))
    if unused:
        messages.append(
            Message("only in the site table", f"In the table of sites, but not in the data: {_listed(unused)}.")
        )
    if disputed := tuple(i for i, partner in enumerate(partners) if partner in torn):
        text = (
            f"Named more than once in the table of sites: {_listed(names[i] for i in disputed)}. "
            "Where their rows disagree, they have no value."
        )
        messages.append(Message("twice in the site table", text, series=disputed))
    return messages


def _one_spelling(name: str, column: pd.Series) -> tuple[pd.Series, list[Message]]:
    """Groups that differ only in letter case or spacing are one, under their commonest spelling.

    Single letters and pairs, such as the genotypes AA and Aa, are codes in which the case may matter.
    """
    if pd.api.types.is_numeric_dtype(column):
        return column, []
    uses, first = Counter(column.dropna()), dict[str, str]()
    spelling = {
        text: first.setdefault(" ".join(text.casefold().split()) if len(text) > 2 else text, text)
        for text, _ in uses.most_common()
    }
    texts = [f'"{text}" is taken as "{usual}"' for text, usual in spelling.items() if text != usual]
    common = [text for text in first.values() if uses[text] > 1][:NAMES_LISTED]
    for text in first.values():
        if uses[text] == 1 and not any(map(str.isdigit, text)):
            texts += [
                f'"{text}" is a group of one (perhaps "{like}")' for like in get_close_matches(text, common, 1, 0.9)
            ]
    said = f"In the table of sites, under {name}, {'; '.join(texts[:NAMES_LISTED])}."
    return column.replace({a: b for a, b in spelling.items() if a != b}), [Message(CELLS, said)] * bool(texts)


def _unread(sites: pd.DataFrame, name: str, keys: list[Key]) -> list[Message]:
    rows = sites.attrs.get("unread", {}).get(name, [])
    cells = _listed((f'"{sites.attrs["texts"][name][i]}" for', *keys[i]) for i in rows)
    text = (
        f"In the table of sites, {name} holds numbers, but also {cells}. Such a cell is taken as missing: correct it."
    )
    return [Message(CELLS, text)] * bool(rows)


def read_site_table(source: Path | bytes | pd.DataFrame) -> pd.DataFrame:
    """An error says which of the two files it is about. The reader's remedies are options of the other one."""
    try:
        return read_sites(source)
    except InputError as error:
        raise InputError(f"The table of sites cannot be read. {error.message.text}") from None


def with_sites(dataset: Dataset, sites: pd.DataFrame) -> Dataset:
    """The dataset with the table's other columns as further attributes, and a warning that lists unmatched names.

    `sites` is from `read_site_table`.
    """
    if sites.shape[1] < 2 or sites.empty:
        raise InputError(
            "The table of sites needs a row for each site, a column of their names, and at least one more."
        )
    pairing = pair_sites(dataset, sites)
    columns, names, keys, partners = pairing.columns, pairing.names, pairing.keys, pairing.partners
    place = {key: k for k, key in enumerate(dict.fromkeys(keys))}
    spelled = {name: _one_spelling(name, sites[name]) for name in sites if name not in columns}
    doubts = [one for name, (_, said) in spelled.items() for one in (*_unread(sites, name, keys), *said)]
    by_site = pd.DataFrame({name: column.array for name, (column, _) in spelled.items()}).groupby(
        np.array([place[key] for key in keys])
    )
    agreed = by_site.nunique() <= 1
    joined = by_site.first().where(agreed).reindex([place[key] if key else -1 for key in partners])
    torn = {key for key, whole in zip(place, agreed.all(axis=1), strict=True) if not whole}

    attributes, added = dataset.attributes.reindex(range(len(names))), []
    for label, column in joined.items():
        name = str(label)
        if name in attributes and _text(attributes[name]) == _text(column):
            continue
        while name in attributes:
            name += " (site table)"
        attributes[name] = column.array
        added.append(name)
    matched = sum(partner is not None for partner in partners)
    text = (
        f"The table of sites, joined by {' and '.join(columns)}, gives {matched:,} of {len(names):,} series "
        f"{'the attributes ' + ', '.join(added) if added else 'nothing new'}."
    )
    return replace(
        dataset,
        attributes=attributes,
        summary=(*dataset.summary, Message(KIND, text)),
        warnings=(*dataset.warnings, *_warnings(names, partners, keys, torn), *doubts),
    )


def with_sites_or_reason(dataset: Dataset, name: str, content: bytes) -> Dataset:
    """For the dashboard, where a second file that cannot be used must not take the first one away."""
    try:
        return with_sites(dataset, read_site_table(content))
    except InputError as error:
        return replace(dataset, warnings=(*dataset.warnings, Message(KIND, f"{name} is not used. {error}")))
