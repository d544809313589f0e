"""The problem as arrays, a design's members, and the form in which an analysis answers."""
