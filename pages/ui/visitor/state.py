"""One visitor's data and settings. Nothing here is shared between visitors."""

import zlib
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, TypeVar

import pandas as pd
import streamlit as st

from core.analysis.analysis import Analysis, analyse_dataset
from core.analysis.outcomes import Outcomes
from core.analysis.site_join import with_sites_or_reason
from core.errors import InputError
from core.messages import Choice, Message
from core.prose.note_sentences import without_doubts
from core.reading import Dataset, Plan, ReadError, ReadOptions, read
from core.reading.changes import answered, confirmed
from core.reading.covariate_table import CovariateTable, read_covariate_table
from core.reading.doubt_order import role_doubts
from core.reading.project import Project, open_project
from core.reading.samples import SAMPLES
from core.results_table import results_table
from core.settings import Settings

from . import address, kept, saved_project
from .kept import Kept
from .memory import forget, recall, recall_slow

T = TypeVar("T")
Subject = TypeVar("Subject", Analysis, Outcomes)

GUESS_EVERYTHING = ReadOptions()
PASTED = "pasted text"
ANALYSES_KEPT = 6
CLOSER_LOOKS_KEPT = 60

# These settings pass from one file to the next. Any other describes the data, and is forgotten with them.
LASTING = ("order", "method", "level", "correction", "trend", "gaps")
_SETTINGS = {
    name: Kept(name, getattr(Settings(), name), kind, lasting=name in LASTING)
    for name, kind in address.kinds(Settings).items()
}
_SAMPLE, _FILE, _CHECKSUM = Kept("sample", next(iter(SAMPLES))), Kept("file", ""), Kept("checksum", "")
UNCONFIRMED = Kept("importing", False)  # from an upload until the visitor has seen how it is read
# The names of the further files that can go with the data.
SITE_TABLE, COVARIATE_TABLE = Kept("site-table", ""), Kept("covariate-table", "")
FURTHER_FILES = {SITE_TABLE: "table of sites", COVARIATE_TABLE: "table of covariates"}


@dataclass(frozen=True)
class Source:
    """A file's name and bytes; `sample` is its key in SAMPLES, or None for the visitor's own data.

    A `lost` file is one that the URL names and the server does not have.
    """

    name: str
    data: bytes = field(repr=False)
    sample: str | None = None
    lost: bool = False
    further: Mapping[Kept[str], bytes] = field(default_factory=dict, repr=False)  # by slot of FURTHER_FILES


@dataclass
class _Visit:
    source: Source
    aside: tuple[Source, kept.Query] | None = None  # the visitor's own file and its choices, while a sample is shown
    remarks: tuple[Message, ...] = ()  # about what was restored from the URL
    plan: Plan = field(default_factory=Plan)  # of the latest reading, whether or not it was refused
    files: int = 0
    readings: int = 0


def _sample(key: str) -> Source:
    return Source(SAMPLES[key].path.name, SAMPLES[key].path.read_bytes(), key)


def _visit() -> _Visit:
    if "visit" not in st.session_state:
        refused = [*address.drop_unusable(kept.query(), Settings), *address.drop_unusable(kept.query(), ReadOptions)]
        if _SAMPLE.value not in SAMPLES:
            refused.append(_SAMPLE.name)
            _SAMPLE.set(_SAMPLE.default)
        visit = _Visit(Source(_FILE.value, b"", lost=True) if _FILE.value else _sample(_SAMPLE.value))
        if refused:
            text = f"Part of this page's address was not understood, and is left out: {', '.join(refused)}."
            visit.remarks = (Message("address", text),)
        st.session_state["visit"] = visit
    return st.session_state["visit"]


def source() -> Source:
    return _visit().source


def own_source() -> Source | None:
    """The visitor's latest file, which is kept while they look at a sample."""
    visit = _visit()
    return visit.source if visit.source.sample is None else visit.aside[0] if visit.aside else None


def remarks() -> tuple[Message, ...]:
    return _visit().remarks


def _switch_to(new: Source, choices: kept.Query) -> None:
    visit = _visit()
    left = visit.source, kept.swap_file(choices)
    visit.aside = None if new.sample is None else left if visit.source.sample is None else visit.aside
    visit.source = new
    visit.files += 1
    _read_again()


def _project_in(data: bytes) -> Project | None:
    """One of a newer format is left for the reader to refuse."""
    with suppress(InputError):
        return open_project(data)
    return None


def set_source(new: Source) -> None:
    """Take the visitor's own data. If they are the lost ones, by name or by content, their choices apply again."""
    old, checksum, project = source(), f"{zlib.crc32(new.data):08x}", _project_in(new.data)
    same = checksum == _CHECKSUM.value
    awaited = old.lost and (same or (new.name == old.name and not project))
    _switch_to(replace(new, further=old.further) if awaited else new, dict(kept.query()) if awaited else {})
    if project and not awaited:
        for name in LASTING:
            kept.query().pop(name, None)
        kept.query().update(saved_project.choices(project))
    elif not awaited:
        UNCONFIRMED.set(True)
    # A project is its own table of covariates.
    if project and (COVARIATE_TABLE.value == old.name if awaited else setting("covariate").value):
        set_further_file(COVARIATE_TABLE, new.name, new.data)
    _FILE.set(new.name)
    _CHECKSUM.set(checksum)
    if awaited and not same and read_options() != GUESS_EVERYTHING:
        text = f"{new.name} has changed since you chose how to read it, and is read with those choices."
        defaults = tuple((name, getattr(GUESS_EVERYTHING, name)) for name in address.kinds(ReadOptions))
        answers = Choice("Keep my choices", ()), Choice("Guess afresh", defaults)
        _visit().remarks = (Message("changed file", text, answers, "Do your choices still fit the file?"),)


def take_pasted(key: str) -> None:
    """The text in the box with this key becomes the data, unless it is blank."""
    if (text := st.session_state[key]).strip():
        set_source(Source(PASTED, text.encode(errors="replace")))


def confirm() -> None:
    """The visitor has seen the roles, which settles every doubt about them."""
    if role_doubts(analysis().warnings):
        set_read_options(confirmed(read_options(), _visit().plan))
    UNCONFIRMED.set(False)


def use_sample(key: str) -> None:
    _switch_to(_sample(key), {})
    _SAMPLE.set(key)


def use_own_source() -> None:
    if aside := _visit().aside:
        _switch_to(*aside)


def further_file(slot: Kept[str]) -> Source | None:
    """A sample may come with a table of covariates, which serves until the visitor gives another."""
    if slot in source().further:
        return Source(slot.value, source().further[slot])
    key = source().sample
    path = SAMPLES[key].covariate_table if key and slot == COVARIATE_TABLE else None
    return Source(path.name, path.read_bytes(), key) if path else None


def set_further_file(slot: Kept[str], name: str, content: bytes) -> None:
    """An empty name removes it."""
    awaited = slot in lost_further_files()
    others = {other: data for other, data in source().further.items() if other != slot}
    _visit().source = replace(source(), further=others | ({slot: content} if name else {}))
    if slot == COVARIATE_TABLE and not (awaited and name):
        kept.drop("table-")
    slot.set(name)
    remarks = _visit().remarks
    _read_again()
    _visit().remarks = remarks


def lost_further_files() -> list[Kept[str]]:
    """The slots for which the URL names a file that the server does not have."""
    return [slot for slot in FURTHER_FILES if slot.value and slot not in source().further]


def default_read_options() -> ReadOptions:
    """A sample comes with options of its own, and the URL says only what differs from them."""
    key = source().sample
    return SAMPLES[key].options if key else GUESS_EVERYTHING


def _reading_choices() -> dict[str, Kept[Any]]:
    given = default_read_options()
    return {name: Kept(name, getattr(given, name), kind) for name, kind in address.kinds(ReadOptions).items()}


def read_options() -> ReadOptions:
    return ReadOptions(**{name: choice.value for name, choice in _reading_choices().items()})


def set_read_options(options: ReadOptions) -> None:
    if options != read_options():
        for name, choice in _reading_choices().items():
            choice.set(getattr(options, name))
        _read_again()


def _read_again() -> None:
    visit = _visit()
    visit.readings += 1
    visit.remarks = ()
    forget()


def setting(name: str) -> Kept[Any]:
    """A field of Settings, for a control to show."""
    return _SETTINGS[name]


def settings() -> Settings:
    chosen = {name: choice.value for name, choice in _SETTINGS.items()}
    if chosen["transform"] == "none":
        del chosen["offset"]
    if chosen["error"] != "cv":
        del chosen["cv"]
    return Settings(**chosen)


def general_settings() -> Settings:
    """Without those that describe the data, for the pages that read none."""
    return Settings(**{name: setting(name).value for name in LASTING})


def apply(choice: Choice) -> None:
    """Carry out a complete choice. Each of its options is a field of Settings or ReadOptions."""
    options = dict(choice.options)
    for name in options.keys() & _SETTINGS.keys():
        setting(name).set(options.pop(name))
    set_read_options(answered(read_options(), _visit().plan, **options))
    _visit().remarks = ()


def file_key(name: str) -> str:
    """A widget key that changes with the file, so that the widget starts afresh."""
    return f"{name}_{_visit().files}"


def reading_key(name: str) -> str:
    """A key that changes whenever the series do: with the file, or with how it is read."""
    return f"{name}_{_visit().readings}"


def _read_once(shelf: str, reading: Callable[[], T]) -> T:
    """A refused file is not read twice either."""

    def attempt(_: object) -> T | ReadError:
        try:
            return reading()
        except ReadError as error:
            return error.with_traceback(None)

    outcome = recall_slow(shelf, _visit().readings, attempt, 1, "Reading the file…")
    if isinstance(outcome, ReadError):
        raise outcome.with_traceback(None)
    return outcome


def dataset() -> Dataset:
    """The series of the current file. Raises InputError."""
    file, sites = source(), further_file(SITE_TABLE)
    options = recall("options", _visit().readings, read_options, 1)

    def reading() -> Dataset:
        found = read(file.data, options, file.name)
        return with_sites_or_reason(found, sites.name, sites.data) if sites else found

    try:
        found = _read_once("dataset", reading)
    except ReadError as error:
        _visit().plan = error.understood.plan
        raise
    _visit().plan = found.understood.plan
    return found


def table_choices() -> dict[str, Kept[Any]]:
    """How the table of covariates is read."""
    kinds = address.kinds(ReadOptions).items()
    return {name: Kept(f"table-{name}", getattr(GUESS_EVERYTHING, name), kind) for name, kind in kinds}


def table_options() -> ReadOptions:
    return ReadOptions(**{name: choice.value for name, choice in table_choices().items()})


def set_table_options(options: ReadOptions) -> None:
    for name, choice in table_choices().items():
        choice.set(getattr(options, name))
    _read_again()


def covariate_table() -> CovariateTable | None:
    """Raises InputError."""
    if (file := further_file(COVARIATE_TABLE)) is None:
        return None
    options = table_options()
    return _read_once("covariate table", lambda: read_covariate_table(file.data, options, file.name))


def analysis() -> Analysis:
    data, s = dataset(), settings()
    key = _visit().readings, s
    fit = partial(analyse_dataset, data, s, covariate_table=covariate_table() if s.covariate else None)
    return recall_slow("analysis", key, fit, ANALYSES_KEPT, "Fitting…")


def table(of: Analysis) -> pd.DataFrame:
    """The results table as the pages show it. Downloads write their own, whose notes name flags."""
    key = _visit().readings, of.settings
    return recall("table", key, lambda: results_table(without_doubts(of.outcomes), "controls"), ANALYSES_KEPT)


def about() -> str:
    """Where a sample comes from; empty for the visitor's own file."""
    key = source().sample
    return SAMPLES[key].description if key else ""


def closer_look(compute: Callable[[Subject, int], T], subject: Subject, row: int) -> T:
    """`compute(subject, row)`, kept so that coming back to a series repeats nothing."""
    key = compute.__name__, subject.settings, row
    return recall("closer look", key, lambda: compute(subject, row), CLOSER_LOOKS_KEPT)


def source_title() -> str:
    key = source().sample
    return SAMPLES[key].title if key else source().name
