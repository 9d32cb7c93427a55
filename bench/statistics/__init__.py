"""Studies of stored results, or of a table from elsewhere."""

from bench.statistics.series import Series
from bench.statistics.stored import stored_attempts, stored_series, stored_trials

__all__ = ["Series", "stored_attempts", "stored_series", "stored_trials"]
