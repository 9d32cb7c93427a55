"""A collector in a thread of the test's own process."""

import asyncio
import threading
from contextlib import contextmanager

from bench.mqtt.broker import read_broker
from bench.mqtt.plant.collector import Collector
from bench.mqtt.reconnect import race, run
from tests.servers import eventually


@contextmanager
def collecting(broker, plant, only=()):
    """Gives what the collector has said."""
    said, stop = [], threading.Event()
    collector = Collector(read_broker(broker.file_for("plant")), plant.database, said.append, only)
    plant.database.open()
    thread = threading.Thread(
        target=lambda: run(race(collector.collect(), asyncio.to_thread(stop.wait)))
    )
    thread.start()
    try:
        eventually(lambda: said)
        yield said
    finally:
        stop.set()
        thread.join()
