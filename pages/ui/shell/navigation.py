"""The menu of pages."""

from pathlib import Path
from typing import Any

import streamlit as st

FOLDER = Path(__file__).resolve().parents[2]
PAGES = ("overview", "site", "compare", "covariates", "seasons", "data", "calculator", "method")
OCCASIONAL = frozenset({"covariates", "seasons"})  # in the menu only when they have something to show


def script(name: str) -> Path:
    return FOLDER / f"{name}.py"


def _to_overview() -> None:
    st.switch_page(script("overview"))


def menu() -> Any:
    """Draw the menu, and return the page that the address asks for."""
    home = st.Page(script("overview"), title="Overview", url_path="home", default=True)
    hidden = st.session_state.setdefault("hidden_pages", OCCASIONAL)
    shown: dict[str, Any] = {name: "hidden" if name in hidden else "visible" for name in PAGES[1:]}
    others = [st.Page(script(name), title=name.capitalize(), url_path=name, visibility=shown[name]) for name in shown]
    # Streamlit serves the default page at "/" alone, and would answer "/overview" with "page not found".
    alias = st.Page(_to_overview, title="Overview", url_path="overview", visibility="hidden")
    return st.navigation([home, *others, alias], position="top")


def offer(pages: set[str]) -> None:
    """Of the occasional pages, these. The menu is drawn before the data are read, so it may have to be drawn again."""
    if st.session_state["hidden_pages"] != OCCASIONAL - pages:
        st.session_state["hidden_pages"] = OCCASIONAL - pages
        st.rerun()


def ensure_menu() -> None:
    """A fresh server runs a linked page without app.py; declaring the menu makes it start again from there."""
    if "hidden_pages" not in st.session_state:
        menu()
        st.rerun()
