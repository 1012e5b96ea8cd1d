"""How long the server keeps the visit of someone who is no longer connected.

Streamlit would hold on to an expired visit, upload and all, until another visitor happens to leave.
"""

import asyncio
import gc
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import timedelta
from functools import cache

import streamlit as st

from . import internals

MB = 1024**2
# Absent visitors' uploads may add up to this much, and each counts for at least its share of a hundred visits.
ROOM = 200 * MB
LEAST_WEIGHT = ROOM // 100
LONGEST_ROUND = 60.0


@dataclass(frozen=True)
class Guest:
    """One visit, as the server sees it."""

    file: str  # changes whenever the data do
    uploaded: int  # bytes
    is_connected: Callable[[], bool]
    close: Callable[[], None]


@dataclass
class Register:
    """Each visit, and when it was last seen connected. `patience` is in seconds."""

    patience: float
    guests: dict[str, Guest] = field(default_factory=dict)
    seen: dict[str, float] = field(default_factory=dict)
    litter: bool = False  # whether data may be lying in cycles of references, which Python seldom gets round to

    def note(self, name: str, guest: Guest, now: float) -> None:
        self.litter |= self.guests.get(name, guest).file != guest.file
        self.guests[name], self.seen[name] = guest, now

    def sweep(self, now: float) -> None:
        """Close the visits that have been absent too long, or for which there is no room."""
        held = 0
        for name in sorted(self.seen, key=self.seen.__getitem__, reverse=True):
            weight = max(self.guests[name].uploaded, LEAST_WEIGHT)
            if self.guests[name].is_connected():
                self.seen[name] = now
            elif now - self.seen[name] >= self.patience or (held and held + weight > ROOM):
                del self.seen[name]
                self.guests.pop(name).close()
                self.litter = True
            else:
                held += weight


@cache
def _register(loop: asyncio.AbstractEventLoop) -> Register:
    """Swept for as long as the server runs, on its own thread, as `close_session` demands."""
    lifetime = st.get_option("server.disconnectedSessionTTL")
    interval = min(LONGEST_ROUND, max(lifetime, 1) / 4)
    # Once a visit has expired, Streamlit no longer finds it to close it.
    register = Register(lifetime - 2 * interval)

    def sweep() -> None:
        loop.call_later(interval, sweep)
        register.sweep(time.monotonic())
        if register.litter:
            register.litter = False
            gc.collect()

    loop.call_soon_threadsafe(sweep)
    return register


@internals.dispensable
def attend(file: str, uploaded: int) -> None:
    """Note that this visitor is here, with so many bytes of their own."""
    if visit := internals.connection():
        guest = Guest(file, uploaded, visit.is_open, visit.close)
        visit.loop.call_soon_threadsafe(lambda: _register(visit.loop).note(visit.name, guest, time.monotonic()))


@st.fragment(run_every=timedelta(days=1))
def watch_connection() -> None:
    """Draws nothing. A browser whose page has a timer runs that page as soon as it reconnects.

    So a visit that the server has lost is rebuilt from the URL at once, before a click on the menu can empty the URL.
    """
