"""Sizes taken by hand, with a gauge mastered on a reference or as typed readings."""
