"""One file for each instrument, named as its driver is."""
