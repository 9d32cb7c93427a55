"""A station: the file that describes it, and its instruments."""
