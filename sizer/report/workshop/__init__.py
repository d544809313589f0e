"""What the workshop's papers say: four sheets of the workbook, and the drawings of the plates."""
