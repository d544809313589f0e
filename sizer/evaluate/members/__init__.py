"""Member checks, for one design or for all candidates."""
