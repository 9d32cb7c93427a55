"""Judges what was measured elsewhere: tables of parts, and the curves of testing machines."""
