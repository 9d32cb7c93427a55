"""Finds a part whose name came over the network."""

from acceptance.base_part import BasePart
from bench.files.parts import Listed, Pinned, UnknownDrawing, part_named, pinned_within
from bench.lab.library import Library
from bench.records.store import Records
from bench.station.site import Site, StationFile, as_read_at


def pinned_at(site: Site, records: Records, name: Pinned) -> Pinned:
    """A part file can be named only within the station's folder of parts."""
    if isinstance(name, str) and isinstance(found := Library(records).looked_up(name), Listed):
        return found
    if isinstance(site, StationFile) and site.setup.keys.parts:
        return pinned_within(name, site.path.parent / site.setup.keys.parts)
    return pinned_within(name, None)


def part_at(site: Site, records: Records, name: str) -> BasePart:
    """A station that tests no belts does not explain why a drawing number is no belt."""
    try:
        return part_named(as_read_at(site, pinned_at(site, records, name)))
    except UnknownDrawing as unknown:
        if isinstance(site, StationFile) and not site.setup.keys.rig.startswith("belt"):
            raise UnknownDrawing(unknown.number) from None
        raise
