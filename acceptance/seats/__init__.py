"""Seats for rolling bearings on shafts and in housings, to GOST 3325-85."""

from acceptance.seats.seat import BearingSeat

__all__ = ["BearingSeat"]
