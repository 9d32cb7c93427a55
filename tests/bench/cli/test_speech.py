import subprocess
import sys

from tests.support import BELT


def test_a_result_is_shown_in_russian_but_its_serial_is_not_translated(qcbench, write):
    plan = write("plan.toml", f'part = "{BELT}"\nlot = "7"\nsize = 1\nserials = ["Length"]')
    ran = qcbench("lot", plan, "--simulate", "--lang", "ru")
    assert "Партия 7" in ran.out
    assert "ПРИНЯТА · ИМИТАЦИЯ" in ran.out
    assert "Длина: 2" in ran.out
    assert " Length " in ran.out
    assert "1/1  Length  ГОДЕН" in ran.err


def test_a_refusal_is_translated_for_people_and_not_in_json(qcbench, monkeypatch):
    monkeypatch.setenv("QCBENCH_LANG", "ru")
    ran = qcbench("limits", "nonsense", "--json")
    assert "Обозначение «nonsense» не распознано." in ran.err
    assert "is not a known designation" in ran.json["error"]
    assert "is not a known" in qcbench("--lang=en", "limits", "nonsense").err


def test_an_unknown_language_is_bad_input(qcbench):
    ran = qcbench("limits", BELT, "--lang", "de")
    assert (ran.status, "Choose from: en, ru." in ran.err) == (2, True)


def test_english_loads_no_catalogue():
    script = (
        "import sys; from bench.cli.entry import execute; execute(['limits', 'C-2500']);"
        "sys.exit('babel' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).returncode == 0
