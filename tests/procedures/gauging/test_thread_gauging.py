import pytest

from acceptance import BadInput
from bench import Bench, Simulation
from bench.station.simulation.site import SimulatedOperator

SCREW = "Tr 20×8 (P4)-8e"


@pytest.mark.parametrize(
    ("part", "name", "middle"),
    [
        (SCREW, "pitch_diameter", 17.7375),
        ("Tr 20×24 (P4) LH-8e", "pitch_diameter", 17.7375),
        ("Tr 10×3 (P1,5)-10c", "pitch_diameter", 8.9425),
        ("Tr 20×8 (P4)-8H", "minor_diameter", 16.1875),
        ("Tr 20×8 (P4)-8H/8e pitch-error", "screw_major_diameter", 19.85),
    ],
)
def test_a_nominal_thread_lies_in_the_middle_and_passes(simulated, part, name, middle):
    result = simulated().run("thread", part)
    assert result.verdict == "pass"
    assert float(result.values[name]) == pytest.approx(middle, abs=0.0003)


@pytest.mark.parametrize("options", [{}, {"wire_mm": "3.9"}, {"typed": True}])
def test_the_lead_angle_correction_is_exact_on_a_steep_thread(simulated, options):
    result = simulated(pitch_diameter_mm=36.2).run("thread", "Tr 40×42 (P7)-8e", options=options)
    assert float(result.values["pitch_diameter"]) == pytest.approx(36.2, abs=0.0003)


def test_one_bad_start_fails_the_thread(simulated):
    result = simulated(last_start_mm=-0.2).run("thread", "Tr 20×16 (P4)-8e")
    assert result.failed("pitch_diameter")
    seen = [float(o.value) for o in result.observations if o.name.startswith("pitch_diameter_of")]
    assert seen == pytest.approx([17.7375] * 3 + [17.5375], abs=0.0003)


@pytest.mark.parametrize(
    ("part", "specimen", "verdict"),
    [
        (SCREW, {"go_gauge": False}, "fail"),
        (SCREW, {"major_diameter_mm": 20.01}, "fail"),
        (SCREW, {"pitch_diameter_mm": 17}, "fail"),
        (f"{SCREW} pitch-error", {"pitch_error_mm": -0.03}, "fail"),
        ("Tr 20×8 (P4)-7g", {}, "incomplete"),
        (SCREW, {"missing": True}, "error"),
    ],
)
def test_verdicts(simulated, part, specimen, verdict):
    assert simulated(**specimen).run("thread", part).verdict == verdict


def test_wires_alone_do_not_accept_a_thread(records, monkeypatch):
    ask = SimulatedOperator.ask

    def with_no_gauge(self, prompt, subject):
        return "none" if prompt.key == "go_gauge" else ask(self, prompt, subject)

    monkeypatch.setattr(SimulatedOperator, "ask", with_no_gauge)
    result = Bench(Simulation(), records).run("thread", SCREW)
    assert (result.verdict, "GO gauge" in result.notes[-1]) == ("incomplete", True)


def test_the_nut_of_a_fit_is_tested_on_request(simulated):
    result = simulated().run("thread", "Tr 20×8 (P4)-8H/8e", options={"member": "nut"})
    assert list(result.values) == ["nut_pitch_diameter", "nut_minor_diameter", "nut_go_gauge"]


@pytest.mark.parametrize(
    ("part", "options", "said"),
    [
        ("Tr 20×8 (P4)", {}, "no field"),
        (SCREW, {"member": "nut"}, "no field"),
        (SCREW, {"wire_mm": "1.9"}, "2.071"),
        (SCREW, {"wire_mm": "3"}, "2.071"),
    ],
)
def test_what_cannot_be_gauged_is_refused(simulated, part, options, said):
    with pytest.raises(BadInput, match=said):
        simulated().run("thread", part, options=options)
