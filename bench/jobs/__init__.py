"""What a person asks for: a lot, resuming, commissioning, calibrating, judging a file."""
