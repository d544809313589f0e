"""Bolt groups, welds and plates: their geometry, mass and strength under any code's joint rules."""
