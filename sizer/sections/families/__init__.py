"""The families of single shapes."""
