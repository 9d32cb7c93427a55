"""Helical compression and extension springs to OST2 D80-1-73."""

from acceptance.springs.coils import Series
from acceptance.springs.spring import Spring

__all__ = ["Series", "Spring"]
