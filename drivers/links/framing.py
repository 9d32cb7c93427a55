"""How to tell where a reply ends."""

from collections.abc import Callable

Framing = Callable[[bytes], int | None]
"""Given the bytes so far, the length of the whole reply, or None if that is not yet known."""


def of_length(length: int) -> Framing:
    return lambda _received: length


def ending_with(terminator: bytes) -> Framing:
    """One line of text. Blank lines before it are left over from the last reply."""

    def length(received: bytes) -> int | None:
        start = len(received) - len(received.lstrip(b"\r\n"))
        end = received.find(terminator, start)
        return end + len(terminator) if end >= 0 else None

    return length
