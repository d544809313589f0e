"""Splices between the nodes, in members and chords that are longer than a stock bar or a truck."""
