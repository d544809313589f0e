"""The lightest steel truss that passes the design code."""
