"""Slow work that outlives the run of the page that asked for it.

Streamlit answers a click by running the page again, beside the run that is still busy. Both then wait for one job.
"""

import threading
import time
from collections.abc import Callable
from typing import Generic, TypeVar

T = TypeVar("T")
Progress = Callable[[float], None]


class _Abandoned(BaseException):
    """Ends work that nobody waits for. No `except Exception` in that work may hold it up."""


class Job(Generic[T]):
    """`compute(report)` in a thread of its own, where it must not touch Streamlit. It may report its progress."""

    def __init__(self, compute: Callable[[Progress], T]) -> None:
        self.fraction: float | None = None
        self.started = time.monotonic()
        self.abandoned = False
        self._outcome: T | BaseException
        self._over = threading.Event()
        # A daemon, unlike a pool's worker, does not keep the server from stopping.
        threading.Thread(target=self._run, args=(compute,), daemon=True).start()

    def _run(self, compute: Callable[[Progress], T]) -> None:
        try:
            self._outcome = compute(self._report)
        except BaseException as error:
            self._outcome = error
        self._over.set()

    def _report(self, fraction: float) -> None:
        if self.abandoned:
            raise _Abandoned
        self.fraction = min(max(fraction, 0.0), 1.0)

    def abandon(self) -> None:
        """Stop the work at its next report."""
        self.abandoned = True

    def wait(self, seconds: float) -> bool:
        """Whether it is over, after waiting that long at most."""
        return self._over.wait(seconds)

    def result(self) -> T:
        """Of a job that is over. Raises what the work raised."""
        if isinstance(self._outcome, BaseException):
            raise self._outcome
        return self._outcome
