"""Every valid designation, of every kind of part, survives printing and parsing."""

from dataclasses import fields
from decimal import Decimal

from hypothesis import given, reject
from hypothesis import strategies as st

from acceptance import BadInput, parse_part
from acceptance.belts import Belt
from acceptance.belts.lengths import band_for
from acceptance.belts.sections import Construction, section_named
from acceptance.pulleys import pulley
from acceptance.seats import BearingSeat, joint, standard
from acceptance.seats.sizes import seat_diameter
from acceptance.springs import Spring, coils
from acceptance.threads import thread
from acceptance.threads.fields import Field
from acceptance.threads.size import TABLES as THREADS
from acceptance.threads.size import Size

SECTIONS = st.sampled_from(["А", "Б", "В", "Г", "Д", "40×20"])


def tenths(low, high):
    return st.integers(low * 10, high * 10).map(lambda count: Decimal(count) / 10)


def qualifiers(kind, **values):
    """A few at a time, since most sets of many contradict one another."""
    choices = {each.name: values.get(each.name, st.just(True)) for each in fields(kind)}
    some = st.sets(st.sampled_from(sorted(choices)), max_size=2)
    return some.flatmap(lambda names: st.builds(kind, **{name: choices[name] for name in names}))


@st.composite
def belts(draw):
    length = draw(tenths(1800, 8000))
    construction = draw(st.sampled_from([None, *Construction]))
    section = draw(SECTIONS)
    return lambda: Belt(section_named(section), length, construction, band_for(length))


@st.composite
def springs(draw):
    series = draw(st.sampled_from(coils.Series))
    coil = draw(st.sampled_from(coils.coils_of(series)))
    height = draw(tenths(20, 400))
    return lambda: Spring(series, coil, height)


@st.composite
def seats(draw):
    size = draw(tenths(1, 500) | tenths(1, 3150))
    field = draw(st.sampled_from([joint.TAPER, *standard.TABLES.column("fields", "field")]))
    classes = standard.CLASSES if field == joint.TAPER else (*standard.CLASSES, None)
    bearing_class = draw(st.sampled_from(classes))
    bearings = st.sampled_from(standard.TABLES.column("bearings", "bearing"))
    words = draw(
        qualifiers(
            joint.Qualifiers,
            as_class=st.sampled_from("06"),
            bearing=bearings,
            width_mm=tenths(1, 99),
        )
    )

    def make():
        drawn = joint.Joint(size, field, bearing_class, words)
        return BearingSeat(drawn, seat_diameter(drawn))

    return make


@st.composite
def threads(draw):
    row = draw(st.sampled_from(THREADS.rows("sizes")))
    pitch, starts = row.number("pitch_mm"), int(draw(st.sampled_from(row["starts"].split())))
    nut = draw(st.none() | st.builds(Field, st.integers(7, 9), st.just("H")))
    screws = st.builds(Field, st.integers(7, 10), st.sampled_from("ceg"), st.booleans())
    screw = draw(st.none() | screws)
    length = draw(st.none() | tenths(1, 900)) if nut or screw else None
    size, left = Size(row.number("diameter_mm"), starts * pitch, pitch), draw(st.booleans())
    words = draw(qualifiers(thread.Qualifiers, es_um=tenths(-99, 0)))
    return lambda: thread.Thread(size, left, nut, screw, length, words)


@st.composite
def pulleys(draw):
    words = draw(qualifiers(pulley.Qualifiers, angle_deg=tenths(30, 42), rpm=tenths(1, 5000)))
    section, diameter = draw(SECTIONS), draw(tenths(63, 4000))
    return lambda: pulley.Pulley(section, diameter, words)


def reads_back(make):
    try:
        part = make()
    except BadInput:
        reject()
    again = parse_part(part.designation)
    assert again == part
    assert again.specification == part.specification


@given(belts())
def test_a_belt(make):
    reads_back(make)


@given(springs())
def test_a_spring(make):
    reads_back(make)


@given(seats())
def test_a_bearing_seat(make):
    reads_back(make)


@given(threads())
def test_a_thread(make):
    reads_back(make)


@given(pulleys())
def test_a_pulley(make):
    reads_back(make)
