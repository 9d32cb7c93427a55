import gc
import weakref

from bench import Plan
from tests.support import BELT


def test_a_finished_lot_is_freed_without_waiting_for_a_collection(simulated):
    bench = simulated()
    gc.disable()
    try:
        first = weakref.ref(bench.inspect(Plan(part=BELT, lot="L", size=2)).results[0])
        assert first() is None
    finally:
        gc.enable()
