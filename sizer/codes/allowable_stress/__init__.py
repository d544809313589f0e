"""No standard, only the material's allowable stresses, as in the benchmarks of the literature."""
