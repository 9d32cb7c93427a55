"""Entries on their way from one store to another, exactly as they are stored."""

from dataclasses import dataclass

from pydantic import ConfigDict, with_config


@with_config(ConfigDict(ser_json_bytes="base64", val_json_bytes="base64"))
@dataclass(frozen=True)
class Packed:
    columns: dict[str, str | bool | None]
    digest: str
    chunks: tuple[bytes, ...] = ()
    """Of its trace, from the first."""


@dataclass(frozen=True)
class Parcel:
    """Consecutive entries of a chain."""

    chain: str
    after: int
    """How many entries come before these."""
    entries: tuple[Packed, ...]
    forks: bool = False
    """Whether its station knows that the plant has other entries in their place."""
