"""Branching with energy cuts and equilibrium."""
