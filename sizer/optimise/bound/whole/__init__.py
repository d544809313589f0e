"""A bound for any structure, from the ranges that its forces keep within over a box of choices."""
