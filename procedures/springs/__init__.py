"""Tests of helical springs."""
