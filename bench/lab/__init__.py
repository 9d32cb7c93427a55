"""The lab around its stations: who acts, and what each may do."""
