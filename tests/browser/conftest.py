import os
import shutil
from contextlib import ExitStack

import pytest
from playwright.sync_api import expect, sync_playwright

from bench import Simulation
from tests.serving import serving

PATIENCE_MS = 60_000


@pytest.fixture(scope="module")
def browser():
    names = (os.environ.get("QCBENCH_BROWSER"), "chromium", "chromium-browser", "google-chrome")
    path = next(filter(None, map(shutil.which, filter(None, names))), None)
    if path is None:
        give_up = pytest.fail if os.environ.get("QCBENCH_REQUIRE_ALL") else pytest.skip
        give_up("No browser. Run 'apt-get install chromium', or set QCBENCH_BROWSER to one.")
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def stack():
    with ExitStack() as stack:
        yield stack


@pytest.fixture
def serve(records, stack):
    def serve(speed=None, token=None, build=None, **specimen):
        site = Simulation(speed=speed, specimen=specimen, build=build or {})
        return stack.enter_context(serving(site, records, token))

    return serve


@pytest.fixture
def complaints():
    """What any page wrote to its console as an error. A test must end with none."""
    heard = []
    yield heard
    assert heard == []


@pytest.fixture
def visit(browser, serve, complaints):
    """Opens a page in a browser of its own, and closes it before the server goes."""
    contexts = []

    def visit(url):
        contexts.append(browser.new_context(viewport={"width": 1024, "height": 768}))
        page = contexts[-1].new_page()
        page.set_default_timeout(PATIENCE_MS)
        page.on("console", lambda said: said.type == "error" and complaints.append(said.text))
        page.on("pageerror", lambda error: complaints.append(error.message))
        page.goto(url)
        return page

    yield visit
    for context in contexts:
        context.close()
