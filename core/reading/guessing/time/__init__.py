"""The column that holds the time, how it is spelt, its step and its seasons."""
