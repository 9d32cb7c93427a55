"""The command line: a thin front over the Python API."""

from bench.cli.entry import main

__all__ = ["main"]
