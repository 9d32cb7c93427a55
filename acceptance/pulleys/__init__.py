"""Drive pulleys for V-belts, to appendix 2 of GOST 10286-75."""

from acceptance.pulleys.pulley import Pulley

__all__ = ["Pulley"]
