"""The operator's panel and its JSON API: a thin front over `bench.control` and the records."""
