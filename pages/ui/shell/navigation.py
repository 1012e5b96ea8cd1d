"""The menu of pages."""

from pathlib import Path
from typing import Any

import streamlit as st

FOLDER = Path(__file__).resolve().parents[2]
PAGES = ("overview", "site", "compare", "data", "calculator", "method")


def script(name: str) -> Path:
    return FOLDER / f"{name}.py"


def _to_overview() -> None:
    st.switch_page(script("overview"))


def menu() -> Any:
    """Draw the menu, and return the page that the address asks for."""
    st.session_state["has_menu"] = True
    home = st.Page(script("overview"), title="Overview", url_path="home", default=True)
    others = [st.Page(script(name), title=name.capitalize(), url_path=name) for name in PAGES[1:]]
    # Streamlit serves the default page at "/" alone, and would answer "/overview" with "page not found".
    alias = st.Page(_to_overview, title="Overview", url_path="overview", visibility="hidden")
    return st.navigation([home, *others, alias], position="top")


def ensure_menu() -> None:
    """A fresh server runs a linked page without app.py; declaring the menu makes it start again from there."""
    if "has_menu" not in st.session_state:
        menu()
        st.rerun()
