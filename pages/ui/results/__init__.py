"""The results on the page: figures, tables, the filter and the selection."""
