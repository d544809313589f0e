"""The selection model as a Pyomo model, and the design that a solved one holds."""
