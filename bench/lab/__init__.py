"""The lab around its stations: who acts, its letterhead, and the tables that it has checked."""
