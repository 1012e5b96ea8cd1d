"""A workbook that arcorrect saved is a project: beside the yearly series, it holds all that was chosen for them."""

import io
import zipfile
from collections import defaultdict
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..messages import Message
from .dataset import Dataset
from .formats.sources import load, open_source
from .formats.workbook import PROJECT_SHEET
from .formats.workbook_pages import pages

FORMAT = 2
"""Format 1 has no such sheet, and is read as any other workbook."""
HEADINGS = ("entry", "name", "value")
OPTION, RENAME, COMMAND, TEXT, MADE = "option", "rename", "command", "text", "made"
NOTE, SKIPPED, RATE = "note", "skipped", "rate"
# The first means nothing, or is refused, once the user has given the second anew.
_RESTS_ON = (("cv", "error"), ("reference", "by"), ("offset", "transform"))
_MOST_BYTES = 1 << 20


@dataclass(frozen=True)
class Project:
    """For each kind of entry, its names and values in their order."""

    entries: dict[str, list[tuple[str, Any]]]

    @property
    def questions(self) -> dict[str, dict[str, Any]]:
        """The options of those commands, among compare, seasons and forecast, that were part of the analysis."""
        saved = self.options()
        return {
            command: {name: saved[name] for name in names.split() if name in saved}
            for command, names in self.entries[COMMAND]
        }

    def options(self, given: Collection[str] = ()) -> dict[str, Any]:
        """By the names of their keywords, without those that the user has `given`."""
        saved = dict(self.entries[OPTION]) | {"rename": tuple(self.entries[RENAME])}
        saved["covariate"] = tuple(value for name, value in self.entries[OPTION] if name == "covariate")
        void = {*given, *(name for name, other in _RESTS_ON if other in given)}
        return {name: value for name, value in saved.items() if name not in void and value != ()}

    def keywords(self, source: Any, given: Collection[str], kind: str | None = None) -> dict[str, Any]:
        """The same for a command or a function, to which the workbook is its own table of covariates.

        Only one `kind` of figure needs what the sites are compared by.
        """
        options = self.options([*given, *(() if kind in (None, "attribute") else ("by",))])
        own = "covariate" in self.options() and "covariate_table" not in given
        return options | ({"covariate_table": source} if own else {})

    def restored(self, dataset: Dataset) -> Dataset:
        """With what the series cannot hold: their notes, how they were made, and which numbers are names."""
        notes, reasons, series = defaultdict(list), dict(self.entries[SKIPPED]), []
        rates = dict(self.entries[RATE])
        for label, text in self.entries[NOTE]:
            notes[label].append(Message(NOTE, text))
        for one in dataset.series:
            new = (note for note in one.notes if Message(NOTE, note.text) not in notes[one.label])
            problem = (
                Message(SKIPPED, reasons[one.label]) if one.label in reasons and not len(one.values) else one.problem
            )
            series.append(
                replace(one, notes=(*notes[one.label], *new), problem=problem, rate=rates.get(one.label, one.rate))
            )
        attributes = dataset.attributes.copy()
        for name, _ in self.entries[TEXT]:
            if name in attributes and attributes[name].dtype.kind == "f":
                attributes[name] = attributes[name].map("{:.15g}".format, na_action="ignore").astype("str")
        summary = (*dataset.summary, *(Message(MADE, text) for _, text in self.entries[MADE]))
        return replace(dataset, series=tuple(series), attributes=attributes, summary=summary)


def open_project(source: object) -> Project | None:
    """None at once for anything but the path or the bytes of such a workbook."""
    block: list[list[Any]] = []
    # A file that is damaged is left for the reader to describe. A pipe cannot be read twice.
    with suppress(Exception):
        if isinstance(source, bytes) or (isinstance(source, str | Path) and Path(source).is_file()):
            with zipfile.ZipFile(io.BytesIO(source) if isinstance(source, bytes) else source) as archive:
                saved = f'name="{PROJECT_SHEET}"'.encode() in archive.open("xl/workbook.xml").read(_MOST_BYTES)
            if saved and open_source(data := load(source)):
                block = pages(data)[1](PROJECT_SHEET).block
    if not block or tuple(block[0][:3]) != HEADINGS:
        return None
    entries = defaultdict(list)
    for entry, name, value, *_ in block[1:]:
        value = int(value) if isinstance(value, float) and value.is_integer() else value
        entries[entry].append((str(name), value))
    if (stated := dict(entries["format"]).get("")) != FORMAT:
        raise InputError(f"The workbook is a project of format {stated}, which needs a newer arcorrect. Update it.")
    return Project(entries)
