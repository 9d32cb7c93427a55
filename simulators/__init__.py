"""Specimens, rigs and devices that speak the real bytes.

They are written from mechanics and from the makers' protocols, and share no code or table with
the drivers and standards that they check.
"""
