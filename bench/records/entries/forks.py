"""What is kept when a store and its plant have gone different ways."""

from dataclasses import dataclass

from bench.records.entries.entry import Entry


@dataclass(frozen=True, kw_only=True)
class Fork(Entry):
    """A collector held entries of this store's chain that the store has lost, or never had."""

    kind = "fork"

    collector: str
    shared: str
    """The last head that both have."""
    station_head: str
    """At which the store's chain was closed."""
    plant_heads: tuple[str, ...]
