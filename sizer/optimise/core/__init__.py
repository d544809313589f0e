"""What every stage shares: the search, its candidates and its budget."""
