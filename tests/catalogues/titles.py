"""Finds the titles that are made from names, such as `Control force` from `control_force`."""

import ast
from collections.abc import Iterator

from acceptance import parse_part
from acceptance.wording import term
from bench.reporting.calibrations import item_title
from bench.reporting.figures import procedure_title, title
from bench.reporting.settings import settings
from drivers.roles import Role
from procedures.catalogue import PROCEDURES
from tests.catalogues.sources import source_files

_PARTS = (
    "Ø50 L0/js6",
    "Ø90 H7/l0",
    "Ø50 L0/1:12",
    "Tr 20×8 (P4)-8H/8e pitch-error",
    "Tr 20×8 (P4)-8e",
)
"""Some of their limits have names that are put together."""


def titles() -> list[str]:
    found = [*_of_procedures(), *_of_parts(), *_spelt_out(), *map(title, Role)]
    return list(dict.fromkeys(term(each).template for each in found))


def _of_procedures() -> Iterator[str]:
    for procedure in PROCEDURES:
        yield procedure_title(procedure.name)
        yield from map(title, (*procedure.usual_checks, *procedure.other_checks))
        for setting in settings(procedure.options_type):
            yield setting.title
            yield from filter(str.islower, setting.choices)


def _of_parts() -> Iterator[str]:
    for part in map(parse_part, _PARTS):
        asked = part.specification
        yield from (title(limit.name) for limit in (*asked.limits, *asked.conditions))
        yield from map(title, asked.unchecked)


def _spelt_out() -> Iterator[str]:
    for path in source_files(".py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            match node:
                case ast.Call(ast.Name("Equipment"), [ast.Constant(str(name)), *_]):
                    yield item_title(name)
                case ast.Call(
                    ast.Name("Limit" | "Trend" | "Window")
                    | ast.Attribute(ast.Name("Limit"))
                    | ast.Attribute(attr="observe" | "measure" | "measure_directly"),
                    [ast.Constant(str(name)), *_],
                ) | ast.Subscript(
                    ast.Attribute(attr="attributes"), ast.Constant(str(name)), ast.Store()
                ):
                    yield title(name)
