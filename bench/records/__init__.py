"""The evidence: entries that are only ever added, and the traces behind them."""
