"""The release number, written into every results table."""

__version__ = "1.2.0"
