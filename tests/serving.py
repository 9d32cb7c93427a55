"""A panel on a free loopback port, served from a thread of this process."""

import threading
from contextlib import closing, contextmanager
from dataclasses import dataclass

from bench.panel.access import Access
from bench.panel.app import make_app
from bench.panel.server import Server, listen, url_of
from bench.service import Controller


@dataclass
class Panel:
    url: str
    controller: Controller
    server: Server


@contextmanager
def serving(site, records, token=None):
    with closing(listen("127.0.0.1", 0)) as listener, Controller(site, records) as controller:
        server = Server(make_app(records, controller, Access(token=token)))
        thread = threading.Thread(target=server.run, args=([listener],))
        thread.start()
        try:
            yield Panel(url_of(listener), controller, server)
        finally:
            server.end()
            thread.join()
