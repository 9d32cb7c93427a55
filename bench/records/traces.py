"""The raw trace of a test: every poll, packed into chunks under one running digest."""

import hashlib
import struct
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from bench.records.entries import TraceMark
from procedures import Sample

_SAMPLE = struct.Struct("<dfdff")


class Chunk(NamedTuple):
    trace: str
    number: int
    data: bytes


def chained(digest: str, data: bytes) -> str:
    return hashlib.sha256(digest.encode() + data).hexdigest()


def unpack(chunks: Iterable[bytes]) -> Iterator[Sample]:
    for data in chunks:
        yield from map(Sample._make, _SAMPLE.iter_unpack(zlib.decompress(data)))


class Trace:
    def __init__(self, mark: TraceMark) -> None:
        self._mark = mark
        self._polls = mark.polls
        self._packed = bytearray()

    def add(self, sample: Sample) -> None:
        self._polls += 1
        self._packed += _SAMPLE.pack(*sample)

    def cut(self) -> tuple[TraceMark, tuple[Chunk, ...]]:
        """What is not yet stored, and the mark that the trace will have once it is."""
        mark = replace(self._mark, polls=self._polls)
        if not self._packed:
            return mark, ()
        chunk = Chunk(mark.id, mark.chunks, zlib.compress(self._packed, 1))
        mark = replace(mark, chunks=mark.chunks + 1, digest=chained(mark.digest, chunk.data))
        return mark, (chunk,)
