"""Many bridges in one run, ranked in one table."""
