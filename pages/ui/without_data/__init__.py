"""The Calculator and the Method page, which read no series."""
