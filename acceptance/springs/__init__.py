"""Helical compression and extension springs to OST2 D80-1-73."""

from acceptance.springs.spring import Spring

__all__ = ["Spring"]
