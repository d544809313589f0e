"""How ratios answer a choice: by the truss tables, or by the full check."""
