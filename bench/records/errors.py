from acceptance import BadInput


class RecordsError(Exception):
    """The records could not be read or written. What was being saved has no verdict."""


class Damaged(BadInput):
    """The file of a store is cut short or corrupt, so that it cannot even be opened."""
