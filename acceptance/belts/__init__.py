"""V-belts to GOST 10286-75."""

from acceptance.belts.belt import Belt

__all__ = ["Belt"]
