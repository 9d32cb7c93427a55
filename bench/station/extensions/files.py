"""Plug-in files: Python that defines `DRIVERS`, `PROCEDURES` or both."""

import sys
import traceback
import zlib
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any

from acceptance import BadInput
from acceptance.wording import _
from bench.files.text import read_bytes
from bench.station.extensions.drivers import DRIVERS
from bench.station.extensions.procedures import PROCEDURES
from bench.station.extensions.register import Register, unusable

_LARGEST_MB = 2


def load_plugins(paths: Iterable[Path]) -> None:
    owners: dict[tuple[str, str], Path] = {}
    for path in paths:
        source, file = read_bytes(path, _LARGEST_MB), path.resolve()
        try:
            for register, name, offered in _offers(_module(file, source)):
                if (owner := owners.setdefault((register.group, name), file)) != file:
                    raise BadInput(_("{file} defines '{name}' too.", file=owner, name=name))
                register.add(name, offered)
        except (Exception, SystemExit) as error:
            frames = traceback.extract_tb(error.__traceback__)
            lines = [frame.lineno for frame in frames if frame.filename == str(file)]
            raise unusable(f"{path}:{lines[-1]}" if lines else path, error) from error


@cache
def _module(file: Path, source: bytes) -> ModuleType:
    """It is run once, and again only if it has been edited."""
    module = ModuleType(f"qcbench_plugin_{zlib.crc32(bytes(file)):08x}")
    module.__file__ = str(file)
    sys.modules[module.__name__] = module  # Dataclasses look their annotations up there.
    exec(compile(source, file, "exec"), vars(module))
    return module


def _offers(module: ModuleType) -> Iterator[tuple[Register[Any], str, object]]:
    drivers, procedures = getattr(module, "DRIVERS", {}), getattr(module, "PROCEDURES", ())
    well_formed = isinstance(drivers, Mapping) and isinstance(procedures, list | tuple)
    if not (well_formed and (drivers or procedures)):
        raise BadInput(_("It must define DRIVERS, a dictionary by name, or PROCEDURES, a list."))
    for name, driver in drivers.items():
        yield DRIVERS, str(name), driver
    for procedure in procedures:
        yield PROCEDURES, str(getattr(procedure, "name", procedure)), procedure
