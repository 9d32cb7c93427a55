"""Lists what the product offers to programs, one fact a line.

    python -m tests.released.surface > tests/released/COMMIT.txt

A release's list is made once, by that release's own code, and never changed.
"""

import dataclasses
import enum
import inspect
import io
import json
import re
from contextlib import chdir, redirect_stderr, redirect_stdout
from importlib import import_module
from pathlib import Path
from shlex import split
from tempfile import TemporaryDirectory

import click

import bench
from bench.cli.entry import execute, qcbench
from bench.mqtt import commands, messages
from bench.mqtt.topics import Leaf, Topics
from bench.panel.access import Access
from bench.panel.app import Controller, make_app

_ROW = re.compile(r"^\| `([\w.]+)` \| (.*) \|$", re.MULTILINE)
_SPRING = "'4x32x120 D81-5-73'"
_FILES = {
    "plan.toml": 'part = "C-2500"\nlot = "L"\nsize = 2\n[options]\nset_size = 2',
    "belts.csv": "serial,length\n1,2500\n",
    "curve.csv": "travel (mm),force (N)\n" + "".join(f"{mm},{8 * mm}\n" for mm in range(60)),
    "fit.csv": "reference,reading\n0,0\n1,1.1\n2,2.1\n3,3.2\n",
    "study.csv": "part,operator,value\n"
    + "".join(f"{p},{o},{p + n * p % 3 / 9}\n" for p in (1, 2, 4) for o in "AB" for n in (0, 1)),
}
_RUNS = (
    "limits C-2500",
    "limits nonsense",
    f"run spring-force {_SPRING} --simulate --data d",
    "run belt-length C-2500 --simulate --specimen length_mm=2517.5 --decision-rule review --data d",
    "review --data d",
    "review --pass --by QM --reason Remeasured --data d",
    "lot plan.toml --simulate --data d",
    "records --data d",
    "judge belts.csv --part C-2500",
    f"curve curve.csv --part {_SPRING} --zero-at 120",
    "sample --lot-size 500 --aql 1",
    "check --simulate",
    "calibrate fit fit.csv --degree 1",
    "stats capability study.csv --value value --subgroup part --lower 0 --upper 9",
    "stats gauge-rr study.csv",
    "report --lot L --out l.html --data d",
    "export --out e.csv --data d",
    "verify --data d",
    "backup --out b.sqlite --data d",
    "design fit 'Ø50 L0/k6'",
    "design belt-drive --d1 200 --d2 400 --rpm 1450 --length 2500",
)


def surface():
    return sorted({*_commands(qcbench, "qcbench"), *_json(), *_routes(), *_mqtt(), *_python()})


def _commands(command, name):
    yield f"command {name}"
    for parameter in command.params:
        flags = (*parameter.opts, *parameter.secondary_opts)
        for flag in flags:
            yield f"flag {name} {flag}{'' if getattr(parameter, 'is_flag', False) else ' VALUE'}"
        yield from (f"choice {name} {flags[0]} {c}" for c in getattr(parameter.type, "choices", ()))
        if parameter.required:
            yield f"required command {name}: {flags[0]}"
    if isinstance(command, click.Group):
        context = click.Context(command)
        for each in command.list_commands(context):
            yield from _commands(command.get_command(context, each), f"{name} {each}")


def _json():
    facts = []
    with TemporaryDirectory() as folder, chdir(folder):
        for name, text in _FILES.items():
            Path(name).write_text(text, encoding="utf-8")
        for line in _RUNS:
            with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()):
                status = execute([*split(line), "--json"])
            facts.append(f"status {line}: {status}")
            facts += _keys(json.loads(out.getvalue()), f"json {line}: ")
    return facts


def _keys(item, path):
    yield path
    if isinstance(item, dict):
        for key, value in item.items():
            yield from _keys(value, f"{path}.{key}")
    elif isinstance(item, list):
        for value in item:
            yield from _keys(value, f"{path}[]")


def _routes():
    controller = Controller(bench.Simulation(), bench.Records())
    for app in (make_app(None, controller, Access()), make_app(None, None, Access())):
        for route in app.routes:
            yield from (f"route {m} {route.path}" for m in getattr(route, "methods", None) or ["*"])


def _mqtt():
    yield from (f"topic {Topics('PREFIX').of('STATION', leaf)}" for leaf in Leaf)
    yield from (f"mqtt command {name}" for name in commands._ORDERS)
    for kind in ("StationState", "LotState", "PartState", "Sorted", "Resumable"):
        yield from (
            f"mqtt {kind}.{key.name}" for key in dataclasses.fields(getattr(messages, kind))
        )


def _python():
    page = (Path(bench.__file__).parents[1] / "docs" / "python.md").read_text(encoding="utf-8")
    for module, names in _ROW.findall(page.split("## Every public name")[1]):
        for name in re.findall(r"`(\w+)`", names):
            item, where = getattr(import_module(module), name), f"{module}.{name}"
            yield from _signature(item, where)
            if inspect.isclass(item):
                for member in filter(_is_ours, {*dir(item), *_fields(item)}):
                    yield from _signature(getattr(item, member, None), f"{where}.{member}")


def _fields(kind):
    return getattr(kind, "__dataclass_fields__", ())


def _is_ours(name):
    inherited = any(hasattr(base, name) for base in (str, tuple, Exception))
    return not (name.startswith("_") or inherited)


def _signature(item, where):
    yield f"python {where}"
    made_by_us = inspect.isclass(item) and inspect.isfunction(item.__init__)
    if isinstance(item, enum.EnumType) or not (
        made_by_us or inspect.isfunction(item) or inspect.ismethod(item)
    ):
        return
    for place, parameter in enumerate(inspect.signature(item).parameters.values()):
        yield f"python {where}({parameter.name}=)"
        if parameter.kind is not parameter.KEYWORD_ONLY:
            yield f"python {where}({parameter.name} at {place})"
        if parameter.default is parameter.empty:
            yield f"required python {where}: {parameter.name}"


if __name__ == "__main__":
    print("\n".join(surface()))
