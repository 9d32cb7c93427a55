"""Joins the simulators to the real drivers, in place of ports and a person."""
