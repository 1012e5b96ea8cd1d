"""`benchmark`: speed, as ratios of timings taken in one run."""
