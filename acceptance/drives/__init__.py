"""V-belt drives, by GOST 1284.3-96 or by appendices 3 and 4 of GOST 10286-75."""
