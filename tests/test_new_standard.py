"""A standard is new files and one line. This module is the files of two made-up ones."""

import re
import sys
from dataclasses import dataclass
from decimal import Decimal

import pytest

from acceptance import BadInput, Limit, Source, Specification, parse_part, parts
from acceptance.belts.mounting import AnyBelt, Mounting
from acceptance.groups import Groups
from acceptance.springs.points import AnySpring, Point
from bench import Plan
from bench.protocols import render

SOURCE = Source("DIN 0", "table 1", "read")
BELT, SPRING = "QQ 1500 DIN 0", "Spring 2x20x80 DIN 0"
EXAMPLE, PULLEYS = BELT, ("QQ",)


@dataclass(frozen=True)
class NewBelt(AnyBelt):
    length_mm: Decimal
    designation = BELT
    mounting = Mounting("QQ", "QQ", Decimal(10), Decimal(1520), Decimal(450), 3, None)

    @property
    def specification(self):
        length = Limit.around("length", "mm", self.length_mm, Decimal(10), SOURCE)
        force = Limit.around("measuring_force", "N", Decimal(560), Decimal(10), SOURCE)
        return Specification(BELT, "DIN 0", (length,), (force,))

    def set_spread_mm(self, set_class):
        return Decimal(4)

    def groups(self, set_class):
        return Groups("length", self.length_mm - 10, self.length_mm + 10, Decimal(4), "G")

    def check_lot_size(self, size):
        if size > 50:
            raise BadInput("At most 50.")


@dataclass(frozen=True)
class NewSpring(AnySpring):
    designation, extends, free_height_mm, rate_n_mm = SPRING, False, Decimal(80), Decimal(5)
    points = (Point("control_force", "control_height", Decimal(60), Decimal(100)),)
    specification = Specification(
        SPRING,
        "DIN 0",
        (Limit.around("control_force", "N", Decimal(100), Decimal(8), SOURCE),),
        (Limit("control_height", "mm", Decimal(60), None, None, SOURCE),),
    )


def parse(text):
    if match := re.fullmatch(r"QQ (\d+) DIN 0", text):
        return NewBelt(Decimal(match[1]))
    return NewSpring() if text == SPRING else None


@pytest.fixture(autouse=True)
def _one_line(monkeypatch):
    monkeypatch.setitem(sys.modules, "din_0", sys.modules[__name__])
    monkeypatch.setattr(parts, "GRAMMARS", [*parts.GRAMMARS, "din_0"])


def test_its_belts_are_measured_grouped_matched_and_reported(simulated, records):
    plan = Plan(part=BELT, lot="1", size=2, options={"set_size": 2})
    lot = simulated(length_mm=1505).inspect(plan)
    assert float(lot.results[0].values["length"]) == pytest.approx(1505, abs=0.5)
    assert (lot.results[0].attributes, len(lot.sets)) == ({"group": "G4"}, 1)
    assert b"group G4" in render(records, lot.id, "html")
    with pytest.raises(BadInput, match="At most 50"):
        simulated().inspect(Plan(part=BELT, lot="2", size=51))


def test_its_belts_are_judged_from_a_table_and_amended_by_a_drawing(qcbench, write):
    table = write("t.csv", "serial,length\n1,1491\n")
    drawing = (
        f'name = "D"\nrevision = 1\nbase = "{BELT}"\n[overrides.length]\nunit = "mm"\ntolerance = 5'
    )
    assert qcbench("judge", table, "--part", BELT, "--json").json["results"][0]["attributes"] == {
        "group": "G1"
    }
    assert qcbench("judge", table, "--part", write("d.toml", drawing)).status == 1


def test_its_springs_are_tested_and_cycled(simulated):
    assert simulated(rate_factor=1.1).run("spring-force", SPRING).verdict == "fail"
    assert simulated().run("spring-endurance", SPRING, options={"cycles": 5}).verdict == "pass"


def test_what_no_standard_takes_is_refused_by_the_nearest():
    with pytest.raises(BadInput, match="Belts to DIN 1 are not covered"):
        parse_part("A 1500 DIN 1")
