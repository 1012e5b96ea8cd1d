"""Every use of Streamlit's internals. They only serve to free memory early, so a page goes on without them."""

import asyncio
import logging
from collections.abc import Callable
from functools import cache, partial, wraps
from typing import Any, NamedTuple, ParamSpec, TypeVar

P = ParamSpec("P")
T = TypeVar("T")


class Connection(NamedTuple):
    """The visit that this run of the page belongs to. `close` must be called from the server's `loop`."""

    name: str
    loop: asyncio.AbstractEventLoop
    is_open: Callable[[], bool]
    close: Callable[[], None]


@cache
def _report_once(fault: str) -> None:
    logging.getLogger("arcorrect").warning("With this version of Streamlit, uploads stay in memory longer: %s", fault)


def dispensable(use: Callable[P, T]) -> Callable[P, T | None]:
    @wraps(use)
    def tried(*args: P.args, **kwargs: P.kwargs) -> T | None:
        try:
            return use(*args, **kwargs)
        except Exception as error:
            _report_once(f"{use.__name__} raised {type(error).__name__}.")
            return None

    return tried


@dispensable
def free_upload(upload: Any) -> None:
    """The server would keep the file for the rest of the visit."""
    from streamlit.runtime.scriptrunner import get_script_run_ctx

    if context := get_script_run_ctx():
        context.uploaded_file_mgr.remove_file(context.session_id, upload.file_id)  # type: ignore[attr-defined]


@dispensable
def connection() -> Connection | None:
    """None without a server, as in a test."""
    from streamlit import runtime
    from streamlit.runtime.scriptrunner import get_script_run_ctx

    context = get_script_run_ctx()
    stopped = runtime.get_instance().stopped if runtime.exists() else None
    if not (context and isinstance(stopped, asyncio.Future)):
        return None
    server, name, parts = runtime.get_instance(), context.session_id, context.fragment_storage
    session = server.get_app_session(name)

    @dispensable
    def close() -> None:
        server.close_session(name)
        # The server's loop still refers to the last visit that it served, so that one must be emptied too.
        parts.clear()
        if session:
            session.session_state.clear()

    return Connection(name, stopped.get_loop(), partial(server.is_active_session, name), close)
