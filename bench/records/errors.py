class RecordsError(Exception):
    """The records could not be read or written. What was being saved has no verdict."""
