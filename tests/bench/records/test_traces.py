from bench.records.entries import TraceMark
from bench.records.traces import Trace, unpack
from procedures import Sample


def test_a_long_trace_is_thinned_and_keeps_its_extremes():
    trace = Trace(TraceMark("t"), thins=True)
    spikes = {20_001: (900, 1000, 2500), 30_002: (700, 990, 2500), 40_003: (700, 1000, 2300)}
    for second in range(50_000):
        trace.add(Sample(second, *spikes.get(second, (700, 1000, 2500))))
    mark, chunks = trace.cut()
    kept = {sample.time_s: sample[1:4] for sample in unpack(chunk.data for chunk in chunks)}
    assert mark.polls == 50_000
    assert len(kept) < 10_000
    assert spikes.items() <= kept.items()
