"""Protocols of part files, of today's belts, and of lots that were inspected more than once."""

from datetime import timedelta
from decimal import Decimal

import pytest

from bench import Plan
from bench.api import confirm_tables
from bench.lab.actors import Actor
from bench.protocols import compose, render
from bench.protocols.model import Table
from bench.reporting.figures import moment
from bench.reporting.units import Units
from tests.bench.jobs.test_issuing import UNCONFIRMED, pages_in, said
from tests.bench.records.test_disposition import blocks, labels
from tests.procedures.belts.test_later_standards import SHORT_LIFE
from tests.procedures.springs.test_drawings import ruled
from tests.support import BELT


def test_a_single_spring_s_protocol_knows_that_its_values_were_confirmed(simulated, records):
    result = simulated().run("spring-force", ruled())
    assert UNCONFIRMED in said(records, result)
    confirm_tables(records, ruled(), Actor("A. Lee"))
    assert UNCONFIRMED not in said(records, result)


@pytest.mark.parametrize(
    ("units", "bounds"),
    [
        ('force_unit = "lbf"\nlength_unit = "in"', "72.83 … 89.02 lbf/in"),
        ('force_unit = "kgf"', "1.301 … 1.59 kgf/mm"),
    ],
)
def test_a_rate_follows_the_lab_s_units(simulated, records, units, bounds):
    """14.172 N/mm ± 10 % is 80.924 lbf/in, or 1.4451 kgf/mm."""
    result = simulated().run("spring-force", ruled(rate_tolerance_percent=10))
    (records.folder / "lab.toml").write_text(units)
    assert bounds in said(records, result)


def test_sets_of_belts_that_have_no_groups_are_labelled(simulated, records):
    checks = ("length", "centre_distance_variation")
    plan = Plan(part="SPA 1250", lot="1", size=3, checks=checks, options={"set_size": 2})
    lot = simulated(centre_distance_variation_mm=1).inspect(plan)
    assert [each.serials for each in labels(records, lot)] == [", ".join(lot.sets[0].serials)]
    text = said(records, lot)
    assert ("In no set" in text, "Centre distance variation, mm" in text) == (True, True)
    assert compose(records, lot.id).subject == "SPA 1250 Ld DIN 7753-1"


def test_a_lot_inspected_twice_counts_its_parts_and_not_their_visits(simulated, records):
    simulated(**{"1:length_mm": 2530}).inspect(Plan(part=BELT, lot="1", size=2))
    lot = simulated().inspect(Plan(part=BELT, lot="1", size=2))
    [length] = blocks(records, lot, Table)[1].rows
    assert (length[-2], length[-1].text) == ("2", "1")
    assert said(records, lot).count("The datum was set") == 1


def test_a_run_in_ends_its_running_time_after_it_began(simulated, records):
    result = simulated().run("belt-run-in", SHORT_LIFE)
    ended = result.started_at + timedelta(seconds=result.duration_s)
    assert f"Ended {moment(ended)}" in said(records, result)


def test_russian_words_are_whole_and_standards_are_named_in_russian(simulated, records):
    lot = simulated().inspect(Plan(part="A-1400 GOST 1284.1-89", lot="1", size=1))
    first = pages_in(render(records, lot.id, "pdf", "ru"))[0]
    assert ("GOST" in first, "lengt h" in first) == (False, False)


def test_a_converted_figure_gains_one_digit_at_most():
    assert Units(length="in").figure(Decimal("0.13"), "mm") == (Decimal("0.00512"), "in")
