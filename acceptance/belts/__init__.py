"""V-belts to GOST 10286-75."""

from acceptance.belts.belt import Belt
from acceptance.belts.lengths import SetClass
from acceptance.belts.sections import Construction

__all__ = ["Belt", "Construction", "SetClass"]
