"""Results kept for one visitor: a few of each kind, gone with the visit."""

import threading
import time
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

import streamlit as st

from .jobs import Job, Progress

T = TypeVar("T")

# Work that is over sooner than this shows no bar, which would only flicker.
QUIET_SECONDS = 0.4
GLANCE_SECONDS = 0.1

_starting = threading.Lock()


def _shelf(name: str) -> dict[Hashable, Any]:
    return st.session_state.setdefault("memory", {}).setdefault(name, {})


def _jobs() -> dict[str, tuple[Hashable, Job]]:
    """The work under way: for each shelf the latest that was asked for, and its key."""
    return st.session_state.setdefault("jobs", {})


def recall(shelf: str, key: Hashable, compute: Callable[[], T], keep: int) -> T:
    """`compute()`, unless `key` is among the `keep` most recently used on this shelf."""
    kept = _shelf(shelf)
    value = kept.pop(key) if key in kept else compute()
    kept[key] = value
    while len(kept) > keep:
        del kept[next(iter(kept))]
    return value


def _job(shelf: str, key: Hashable, compute: Callable[[Progress], T]) -> Job[T]:
    jobs = _jobs()
    with _starting:
        if shelf in jobs and jobs[shelf][0] != key:
            jobs.pop(shelf)[1].abandon()
        if shelf not in jobs:
            jobs[shelf] = key, Job(compute)
        return jobs[shelf][1]


def recall_slow(shelf: str, key: Hashable, compute: Callable[[Progress], T], keep: int, label: str) -> T:
    """`recall` for work that takes a while, which clicks in the meantime neither repeat nor interrupt.

    `compute` runs as a `Job`, so it must not use Streamlit. If it reports the fraction it has done, a bar shows that.
    """
    # The slot is there on every run, so that the charts below it keep their place and are not drawn again.
    slot, kept = st.empty(), _shelf(shelf)
    while key not in kept:
        job = _job(shelf, key, compute)
        if job.wait(GLANCE_SECONDS) and not job.abandoned:
            slot.empty()
            _jobs().pop(shelf, None)
            kept[key] = job.result()
        elif (seconds := time.monotonic() - job.started) > QUIET_SECONDS:
            if job.fraction is None:
                slot.text(f"{label} {seconds:.0f} s")
            else:
                slot.progress(job.fraction, text=label)
    return recall(shelf, key, lambda: compute(lambda _: None), keep)


def forget() -> None:
    """Every result, and the work under way: nothing that was made from a file outlives it."""
    st.session_state.get("memory", {}).clear()
    while _jobs():
        _jobs().popitem()[1][1].abandon()


def recall_of(compute: Callable[..., T], subject: object, *details: Hashable) -> T:
    """`compute(subject, *details)`, for a subject that is not hashable, and is itself recalled from run to run."""
    # Keeping the subject stops its id from passing to another object.
    shelf = f"{compute.__module__}.{compute.__name__}"
    return recall(shelf, (id(subject), details), lambda: (compute(subject, *details), subject), keep=2)[0]
