import pytest

from acceptance import BadInput
from bench import Plan
from bench.jobs.lots.serials import Serials
from tests.support import BELT

PLAN = f'part = "{BELT}"\nlot = "Партия 7"\nsize = 2\n'


def test_rejects_are_sorted_out_and_the_rest_matched(simulated):
    lengths = [2490, 2510, 2530, 2492, 2500, 2515]
    bench = simulated(**{f"{unit}:length_mm": mm for unit, mm in enumerate(lengths, start=1)})
    lot = bench.inspect(Plan(part=BELT, lot="L", size=6, serials="{n}", options={"set_size": 2}))
    assert (lot.verdict, lot.accepted) == ("pass", ("1", "2", "4", "5", "6"))
    assert [each.serials for each in lot.sets] == [("1", "4"), ("2", "6")]


def test_bad_corner_radii_twice_reject_the_lot(simulated):
    plan = Plan(part=BELT, lot="L", size=10, checks=("length", "corner_radii"))
    lot = simulated(corner_radii=False).inspect(plan)
    assert (lot.verdict, lot.accepted) == ("fail", ())
    assert [result.checks for result in lot.results[10:]] == [("corner_radii",)] * 6


def test_a_bench_fault_stops_the_lot_with_no_verdict_on_it(simulated):
    lot = simulated(**{"2:missing": True}).inspect(Plan(part=BELT, lot="L", size=4))
    assert [result.verdict for result in lot.results] == ["pass", "error"]
    assert (lot.verdict, lot.accepted) == ("error", ())


def test_a_simulated_lot_repeats_by_its_seed(simulated):
    def lengths(seed):
        lot = simulated(seed=seed, length_sd_mm=5).inspect(Plan(part=BELT, lot="L", size=3))
        return [(result.values, result.duration_s) for result in lot.results]

    assert lengths(1) == lengths(1) != lengths(2)


def test_a_serial_scanned_twice_is_asked_for_again():
    answers, asked = ["A1", "A1", "", " A2 "], []

    def scan(prompt, _unit):
        asked.append(prompt.text)
        return answers.pop(0)

    serials = Serials("ask", "L", scan, {})
    assert [serials.of(1), serials.of(2), serials.of(1)] == ["A1", "A2", "A1"]
    assert "already in this lot" in asked[2]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1251"])
def test_a_plan_opens_however_notepad_saved_it(write, encoding):
    path = write("plan.toml", PLAN.replace("\n", "\r\n"), encoding)
    assert Plan.load(path) == Plan(part=BELT, lot="Партия 7", size=2)


def test_a_western_code_page_is_not_taken_for_cyrillic(write):
    path = write("plan.toml", 'part = "C-2500"\nlot = "Août"\nsize = 1', "cp1252")
    assert Plan.load(path).lot == "Août"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (PLAN.replace("size", "sise"), "sise: There is no such key. Did you mean 'size'"),
        (PLAN.replace("size = 2", ""), "size: It is missing"),
        (PLAN.replace("= 2", "= 0"), "size: It must be greater than or equal to 1"),
        (PLAN.replace("= 2", "= true"), "size: It must be a valid integer"),
        (PLAN.replace("= 2", "= 1001"), "at most 1000 belts"),
        (PLAN.replace("= 2", "= 2,5"), "not valid TOML.*line 3"),
        (PLAN + 'checks = ["lenght"]', "Did you mean 'length'"),
        (PLAN + 'checks = "length"', "checks: It must be a list"),
        (PLAN + 'serials = ["a"]', "lists 1 for a lot of 2"),
        (PLAN + 'serials = ["a", "a"]', "'a' twice"),
        (PLAN + 'serials = "{lot}"', "a pattern such as"),
        (PLAN + 'serials = "{n}{n.real}"', "a pattern such as"),
        (PLAN + 'procedure = "spring-force"', "cannot test"),
        (PLAN + "[options]\nsetsize = 2", "setsize.*Did you mean 'set_size'"),
        (PLAN + "[options]\nset_size = nan", "finite"),
    ],
)
def test_a_bad_plan_is_refused_by_file_key_and_fix(write, text, words):
    with pytest.raises(BadInput, match=f"plan.toml.*{words}"):
        Plan.load(write("plan.toml", text))
