"""The text of a file: its encoding, its separator and its decimal mark, and what a workbook hides."""
