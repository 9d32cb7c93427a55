"""A log of every byte that a station exchanges, and its replay through the drivers."""
