"""The drivers, by the names that station files use."""

from importlib import import_module

from drivers.driver import Driver

DRIVER_NAMES = (
    "abb-acs",
    "delta-ms300",
    "grbl",
    "heidenhain",
    "imada",
    "invt",
    "laumas",
    "mark10",
    "mark10-stand",
    "mitutoyo",
    "modbus-io",
    "mt-sics",
    "riftek",
    "sauter-fh",
    "scpi-bridge",
    "sylvac",
    "tenso-m",
    "tmcl",
    "zaber",
)
"""Each is a module here, with `_` for `-`, that defines `DRIVER`."""


def driver_named(name: str) -> Driver:
    driver: Driver = import_module(f"{__name__}.{name.replace('-', '_')}").DRIVER
    return driver
