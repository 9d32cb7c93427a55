"""Drafting, approving and retiring a lab's parts, and testing by them."""
