"""Tests of V-belts."""
