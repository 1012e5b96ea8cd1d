"""Where the table stands in a file: its header, its columns, and the rows that are not data."""
