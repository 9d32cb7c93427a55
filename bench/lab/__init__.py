"""The lab around its stations: who acts, its parts, its letterhead, and its checked tables."""
