"""Topics are `PREFIX/v1/STATION/LEAF`."""

from dataclasses import dataclass
from enum import StrEnum
from urllib.parse import quote, unquote

_RESERVED = frozenset("/+#%")


class Leaf(StrEnum):
    STATE = "state"
    READING = "reading"
    PROMPT = "prompt"
    ALARM = "alarm"
    RESULT = "result"
    LOT = "lot"
    COMMAND = "command"
    REPLY = "reply"
    OFFER = "offer"
    PARCEL = "parcel"
    RECEIPT = "receipt"


@dataclass(frozen=True)
class Topics:
    prefix: str

    def of(self, station: str | None, leaf: Leaf) -> str:
        """With no station, the filter for them all."""
        level = "+" if station is None else "".join(map(_escaped, station))
        return f"{self.prefix}/v1/{level}/{leaf}"

    def split(self, topic: str) -> tuple[str, Leaf]:
        level, leaf = topic.split("/")[-2:]
        return unquote(level), Leaf(leaf)


def _escaped(letter: str) -> str:
    return quote(letter, safe="") if letter in _RESERVED or not letter.isprintable() else letter
