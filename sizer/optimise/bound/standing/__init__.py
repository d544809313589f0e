"""The proof for a determinate truss that must also stand as a whole."""
