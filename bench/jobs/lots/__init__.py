"""Lots: the plan for one, its serials, and its inspection."""
