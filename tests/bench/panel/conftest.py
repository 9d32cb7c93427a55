from contextlib import ExitStack

import httpx
import pytest

from bench import Simulation
from tests.serving import serving


@pytest.fixture
def served(records):
    """Serves a simulated bench, and gives a client of it."""
    with ExitStack() as stack:

        def serve(token=None, site=None, **specimen):
            site = site or Simulation(specimen=specimen)
            panel = stack.enter_context(serving(site, records, token))
            client = stack.enter_context(
                httpx.Client(base_url=panel.url, timeout=60, trust_env=False)
            )
            client.controller = panel.controller
            return client

        yield serve
