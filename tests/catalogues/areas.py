"""Which catalogue holds a template: that of the place in the source where it first stands."""

from typing import NamedTuple

TERMS = "terms"
"""Words that no `_()` marks, because they are made from names or read from tables."""

UNMARKED = (TERMS, "libraries", "retired")
"""The catalogues that are kept by hand."""

STORED = ("parts", "lots", "instruments", "procedures", "station", "calibration", "files")
"""The areas whose messages may stand in a record, and so are retired and never dropped."""


class Area(NamedTuple):
    description: str
    places: tuple[str, ...] = ()


AREAS = {
    "parts": Area("Designations, limits and the standards' calculations.", ("acceptance/",)),
    "lots": Area(
        "Lots, their plans and sampling.",
        ("acceptance/lots", "acceptance/sampling/", "bench/jobs/lots/"),
    ),
    "statistics": Area(
        "Statistical studies.", ("acceptance/statistics/", "bench/reporting/statistics/")
    ),
    "instruments": Area("Drivers, links and byte traces.", ("drivers/", "bench/station/tracing/")),
    "procedures": Area("The steps, prompts and findings of tests.", ("procedures/",)),
    "station": Area(
        "Stations, their simulation, and the running of a test.", ("bench/", "simulators/")
    ),
    "calibration": Area(
        "Commissioning and calibration.",
        ("bench/station/calibration/", "bench/jobs/commissioning/", "bench/jobs/calibrating/"),
    ),
    "files": Area(
        "Files that users write, and tables measured elsewhere.",
        ("bench/files/", "bench/jobs/imports/", "bench/station/extensions/"),
    ),
    "records": Area(
        "Records, MQTT and the plant's collector.",
        ("bench/records/", "bench/mqtt/"),
    ),
    "protocols": Area(
        "Protocols, charts and exports.",
        ("bench/protocols/", "bench/reporting/charts/", "bench/export/", "bench/reporting/"),
    ),
    "command-line": Area("The command line.", ("bench/cli/", "bench/language/")),
    "panel": Area("The operator's panel.", ("bench/panel/", "bench/service/")),
    TERMS: Area("Units, the titles made from names, and the words of tables."),
    "libraries": Area("What pydantic, tomllib and the system say."),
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
