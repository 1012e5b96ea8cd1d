"""Whether the visitor's window is as narrow as a phone's. Only the browser knows, so it is asked."""

import streamlit as st

REPORT = """
export default ({ data, setTriggerValue }) => {
  const phone = matchMedia("(max-width: 640px)");
  phone.onchange = () => phone.matches !== data.narrow && setTriggerValue("narrow", { is: phone.matches });
  phone.onchange();
  return () => (phone.onchange = null);
};
"""


def is_narrow() -> bool:
    return st.session_state.get("narrow", False)


def _take() -> None:
    if report := st.session_state["window"].get("narrow"):
        st.session_state["narrow"] = bool(report["is"])


def watch() -> None:
    """Draws nothing. The page is run again only if the window is not what it is taken for."""
    reporter = st.components.v2.component("window", js=REPORT)
    reporter(key="window", data={"narrow": is_narrow()}, on_narrow_change=_take)
