"""A protocol as one web page that fetches nothing."""

from jinja2 import Environment, PackageLoader, StrictUndefined

from bench.protocols.translation import Data

_TEMPLATES = Environment(
    loader=PackageLoader("bench.protocols", "."),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)


def page(data: Data) -> bytes:
    return _TEMPLATES.get_template("protocol.html").render(data).encode()
