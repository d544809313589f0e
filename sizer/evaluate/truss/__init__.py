"""A pin-jointed truss of first order: its analysis, and tables of what each bar can carry."""
