"""Multistart trapezoidal threads to GOST 24739-81."""

from acceptance.threads.thread import Thread

__all__ = ["Thread"]
