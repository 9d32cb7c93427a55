from contextlib import ExitStack

import pytest

from bench import Simulation
from bench.service import Controller


@pytest.fixture
def controlled(records):
    """Makes the controller of a simulated bench."""
    with ExitStack() as stack:

        def make(speed=None, **specimen):
            site = Simulation(speed=speed, specimen=specimen)
            return stack.enter_context(Controller(site, records))

        yield make
