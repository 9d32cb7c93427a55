"""Enters a certificate, or calibrates an instrument on the bench."""
