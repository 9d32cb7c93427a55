"""Which catalogue holds a template: that of the place in the source where it first stands."""

from typing import NamedTuple

TERMS = "terms"
"""Words that no `_()` marks, because they are made from names or read from tables."""

UNMARKED = (TERMS, "libraries", "retired")
"""The catalogues that are kept by hand."""


class Area(NamedTuple):
    description: str
    places: tuple[str, ...] = ()


AREAS = {
    "parts": Area("Designations, limits and the standards' calculations.", ("acceptance/",)),
    "lots": Area(
        "Lots, their plans and sampling.",
        ("acceptance/lots", "acceptance/sampling/", "bench/lots/"),
    ),
    "statistics": Area("Statistical studies.", ("acceptance/statistics/", "bench/statistics/")),
    "instruments": Area("Drivers, links and byte traces.", ("drivers/", "bench/tracing/")),
    "procedures": Area("The steps, prompts and findings of tests.", ("procedures/",)),
    "station": Area("Stations, their simulation, and the running of a test.", ("bench/",)),
    "calibration": Area(
        "Commissioning and calibration.", ("bench/calibration/", "bench/commissioning/")
    ),
    "files": Area(
        "Files that users write, and tables measured elsewhere.",
        ("bench/files/", "bench/imports/", "bench/extensions/"),
    ),
    "records": Area(
        "Records, MQTT and the plant's collector.",
        ("bench/records/", "bench/mqtt/", "bench/plant/"),
    ),
    "protocols": Area(
        "Protocols, charts and exports.",
        ("bench/protocols/", "bench/charts/", "bench/export/", "bench/output/"),
    ),
    "command-line": Area("The command line.", ("bench/cli/", "bench/language/")),
    "panel": Area("The operator's panel.", ("bench/panel/", "bench/control/")),
    TERMS: Area("Units, the titles made from names, and the words of tables."),
    "libraries": Area("What Click, pydantic, tomllib, the system and the simulators say."),
    "retired": Area("Old wordings that stored records still hold."),
}


def area_of(place: str) -> str:
    """The area that names the most of its path."""
    matches = {
        prefix: name
        for name, area in AREAS.items()
        for prefix in area.places
        if place.startswith(prefix)
    }
    return matches[max(matches, key=len)]
