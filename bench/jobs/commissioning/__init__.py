"""From instruments on a desk to a station that can be trusted: checks and guided set-up."""
