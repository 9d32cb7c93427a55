"""V-belts: what all share, and GOST 10286-75. Each later standard is a subpackage."""

from acceptance.belts.belt import Belt

__all__ = ["Belt"]
