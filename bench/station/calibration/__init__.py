"""How a station's calibrations stand, and what they mean for a test."""
