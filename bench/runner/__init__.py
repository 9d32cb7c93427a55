"""Runs one test, and keeps it safe whatever the procedure or the instruments do."""
