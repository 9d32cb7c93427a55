from xml.etree import ElementTree

import pytest

from bench import Plan, Simulation
from bench.reporting.junit import junit_xml
from bench.service import Controller
from tests.attending import attend, ended, retest, start_lot
from tests.support import BELT

RUN = ("run", "belt-length", BELT, "--simulate")


@pytest.mark.parametrize(
    ("specimen", "status", "tags"),
    [("length_mm=2500", 0, []), ("length_mm=2530", 1, ["failure"]), ("missing=true", 3, ["error"])],
)
def test_only_a_bad_part_is_a_failure(qcbench, tmp_path, specimen, status, tags):
    path = tmp_path / "reports" / "junit.xml"
    ran = qcbench(*RUN, "--specimen", specimen, "--serial", '<№1> & "2"', "--junit", path)
    [case] = ElementTree.parse(path).iter("testcase")
    assert (ran.status, case.get("name")) == (status, '<№1> & "2" (simulated)')
    assert [child.tag for child in case] == [*tags, "system-out"]


def test_a_lot_has_a_case_for_each_part_and_one_for_itself(qcbench, write, tmp_path):
    plan = write("plan.toml", f'part = "{BELT}"\nlot = "7"\nsize = 3\nmax_rejects = 1')
    path = tmp_path / "junit.xml"
    ran = qcbench("lot", plan, "--simulate", "--specimen", "2:length_mm=2530", "--junit", path)
    [suite] = ElementTree.parse(path).getroot()
    assert (ran.status, suite.get("tests"), suite.get("failures")) == (0, "4", "1")
    cases = suite.findall("testcase")
    assert "allowed 2487.5 … 2517.5 mm" in cases[1].find("failure").get("message")
    assert (cases[3].get("name"), list(cases[3])) == ("lot 7 (simulated)", [])


def test_a_file_that_cannot_be_written_is_refused_before_the_test(qcbench, write, tmp_path):
    for path in (tmp_path, write("file", "") / "junit.xml"):
        assert qcbench(*RUN, "--junit", path).status == 2
    assert qcbench("records", "--json").json["results"] == []


def test_a_result_that_a_retest_replaced_is_no_case(records):
    with Controller(Simulation(), records) as controller:
        plan = Plan(part=BELT, lot="7", size=1, checks=("appearance",))
        start_lot(controller, plan, pauses=True)
        attend(controller, until="conclude", appearance="no")
        retest(controller, controller.state.retestable.id, "It was only dust")
        attend(controller, grade="1")
        lot = ended(controller).lot_result
    [suite] = ElementTree.fromstring(junit_xml(lot))
    assert (len(lot.results), suite.get("tests"), suite.get("failures")) == (2, "2", "0")
