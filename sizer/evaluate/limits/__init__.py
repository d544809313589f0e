"""Checks of the whole: deflection, sideways buckling and shop rules."""
