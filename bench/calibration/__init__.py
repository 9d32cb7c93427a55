"""Calibrations: making and keeping them, and what they mean for a test."""
