"""Studies of stored results, or of a table from elsewhere."""
