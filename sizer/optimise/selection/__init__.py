"""The selection model, its solver and its rounding."""
