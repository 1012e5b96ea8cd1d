"""The dashboard's entry point: `streamlit run app.py`."""

from pages.ui.shell import navigation

navigation.menu().run()
