"""The import step on the Data page, and further files."""
