from dataclasses import replace

import pytest

from bench import Plan
from bench.export import export
from tests.bench.files.inputs import PIN, verdicts
from tests.support import BELT, SPRING

read_dfq_file = pytest.importorskip("aqdefreader").read_dfq_file

PINS = (
    "K0100 2\r\nK1001 Pin one\r\nK2002/1 diameter\r\nK2101/1 10\r\nK2112/1 -0,05\r\n"
    "K2113/1 0,05\r\nK2142/1 mm\r\nK2002/2 finish\r\nK2004/2 1\r\n"
)


def line(value, attribute=0, defects=0):
    return f"{value}\x14{attribute}\x1402.03.2026/08:00:00\x0f1000\x14{defects}\x140\x140\r\n"


def test_a_study_takes_its_limits_from_the_file(qcbench, write):
    values = [line(mm) for mm in ("1.00100000000000E+0001", "9,99", 10.02, 10)]
    file = write("a.dfq", PINS + "".join(values) + line(0, attribute=255))
    found = qcbench("stats", "capability", file, "--value", "diameter", "--json").json
    assert (found["count"], found["cpk"]) == (4, pytest.approx(0.72539, abs=1e-5))


def test_parts_are_judged_by_the_files_limits_or_by_ours(qcbench, write):
    lines = (line(10.05), line(10.06), line(10, defects=1), line(0, attribute=255))
    file = write("a.dfq", PINS + "".join(f"{each}K0014/0 P{n}\r\n" for n, each in enumerate(lines)))
    expected = {"P0": "pass", "P1": "fail", "P2": "fail", "P3": "incomplete"}
    assert verdicts(qcbench("judge", file, "--json")) == expected
    wider = write("pin.toml", PIN.replace("0.05", "0.1"))
    assert verdicts(qcbench("judge", file, "--part", wider, "--json")) == expected | {"P1": "pass"}


@pytest.mark.parametrize("damage", ["K0001/3 10\r\n", "10\x0f1\x0f2\r\n", "K0001/1/7 10\r\n"])
def test_a_value_of_no_characteristic_is_refused(qcbench, write, damage):
    ran = qcbench("judge", write("a.dfq", PINS + damage))
    assert (ran.status, "row 10" in ran.err) == (2, True)


@pytest.fixture
def results(simulated):
    """Two real belts, of which the second is too long, and a simulated spring."""
    plan = Plan(part=BELT, lot="A", size=2, serials="B{n}")
    belts = simulated(**{"2:length_mm": 2540}).inspect(plan).results
    return [
        *(replace(each, simulated=False) for each in belts),
        simulated().run("spring-force", SPRING),
    ]


def test_a_public_reader_finds_our_parts_limits_and_values(results, tmp_path):
    assert export(results, tmp_path / "out.dfq") == 3
    belts, springs = read_dfq_file(tmp_path / "out.dfq").get_parts()
    [length] = belts.get_characteristics()
    assert belts.get_data("K1002") == BELT
    described = [length.get_data(key) for key in ("K2002", "K2110", "K2111", "K2142")]
    assert described == ["length", "2487.5", "2517.5", "mm"]
    taken = length.get_measurements()
    assert [float(each.value) for each in taken] == pytest.approx([2500, 2540], abs=0.5)
    assert taken[0].datetime.time() == results[0].recorded_at.time().replace(microsecond=0)
    assert springs.get_data("K1001").startswith("SIMULATED")


def test_our_own_file_is_judged_as_the_bench_judged(qcbench, results, tmp_path):
    export(results, file := tmp_path / "out.dfq")
    assert "--sheet" in qcbench("judge", file).err
    assert verdicts(qcbench("judge", file, "--sheet", BELT, "--json")) == {
        "B1": "pass",
        "B2": "fail",
    }
    export(results[2:], file)
    assert "simulated results" in qcbench("judge", file, "--lot", 1).err
