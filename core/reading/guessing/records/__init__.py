"""Files with several rows a year: what a row is, what a visit is, and what an absent row means."""
