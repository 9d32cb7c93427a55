"""The raw trace of a test: every poll, packed into chunks under one running digest."""

import hashlib
import math
import struct
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import replace
from operator import attrgetter
from typing import NamedTuple

from bench.records.entries import TraceMark
from procedures import Sample

_SAMPLE = struct.Struct("<dfdff")
_WHOLE_POLLS = 5000
_BUCKET_S = 30.0
_MEASURES = [attrgetter(name) for name in ("force_n", "span_mm", "rpm")]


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
    def __init__(self, mark: TraceMark, thins: bool = False) -> None:
        """One that `thins` keeps its opening whole, and then the extremes of each half minute."""
        self._mark = mark
        self._polls = mark.polls
        self._whole_polls = _WHOLE_POLLS if thins else math.inf
        self._packed = bytearray()
        self._bucket: list[Sample] = []

    def add(self, sample: Sample) -> None:
        self._polls += 1
        if self._polls <= self._whole_polls:
            self._packed += _SAMPLE.pack(*sample)
            return
        if self._bucket and sample.time_s - self._bucket[0].time_s >= _BUCKET_S:
            self._empty_bucket()
        self._bucket.append(sample)

    def stored(self, mark: TraceMark) -> None:
        """The last cut is on the disk, and need no longer be held."""
        self._mark = mark
        self._packed.clear()

    def _empty_bucket(self) -> None:
        kept, self._bucket = self._bucket, []
        if len(kept) > 1:
            kept = sorted({pick(kept, key=key) for pick in (min, max) for key in _MEASURES})
        self._packed += b"".join(_SAMPLE.pack(*sample) for sample in kept)

    def cut(self) -> tuple[TraceMark, tuple[Chunk, ...]]:
        """What is not yet stored, and the mark that the trace will have once it is."""
        self._empty_bucket()
        mark = replace(self._mark, polls=self._polls)
        if not self._packed:
            return mark, ()
        chunk = Chunk(mark.id, mark.chunks, zlib.compress(self._packed, 1))
        mark = replace(mark, chunks=mark.chunks + 1, digest=chained(mark.digest, chunk.data))
        return mark, (chunk,)
