"""The operator's panel and its JSON API: a thin front over `bench.service` and the records."""
