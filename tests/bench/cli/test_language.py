import re
import subprocess
import sys

import pytest

from tests.support import BELT, SPRING


def test_a_result_is_shown_in_russian_but_its_serial_is_not_translated(qcbench, write):
    plan = write("plan.toml", f'part = "{BELT}"\nlot = "7"\nsize = 1\nserials = ["Length"]')
    ran = qcbench("lot", plan, "--simulate", "--lang", "ru")
    assert "Партия 7" in ran.out
    assert "ПРИНЯТА только по показателям: длина · ИМИТАЦИЯ" in ran.out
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


NAMES = re.compile(
    r"""
    «[^»]*» | '[^']*' | \S*[/\\]\S* | --[\w-]+ | \b\w+(-\w+)+ | \w+\.toml | \w+[_:]\w+
    | \b\w+(?=:\ ) | \ rev\. | qcbench.*\[OPTIONS\].*
    | \b(qcbench|Laumas\ type|Heidenhain|laumas|heidenhain)\b
    """,
    re.VERBOSE,
)
"""Whatever is typed or quoted: paths, flags, keys, procedures, makes and abbreviations."""

SIMULATED_SPRING = ("run", "spring-force", SPRING, "--simulate")


@pytest.mark.parametrize(
    ("status", "arguments"),
    [
        pytest.param(0, ("demo",), marks=pytest.mark.long),
        (0, ("limits", BELT)),
        (0, ("limits", "Ø90 H7/l0")),
        (0, ("check", "--simulate")),
        (0, ("sample", "--lot-size", "100", "--aql", "1")),
        (0, ("run", "bearing-seat", "Ø50 L0/js6", "--simulate")),
        (3, (*SIMULATED_SPRING, "--fault", "silence:force@3s")),
        (3, (*SIMULATED_SPRING, "--fault", "unplug:displacement@3s")),
        (3, (*SIMULATED_SPRING, "--specimen", "missing=true")),
        (2, (*SIMULATED_SPRING, "--build", "certificates=overdue")),
        (2, (*SIMULATED_SPRING, "--specimen", "rate_factor=x")),
        (2, (*SIMULATED_SPRING, "--seed", "x")),
        (2, (*SIMULATED_SPRING, "--simulat")),
        (2, ("run",)),
        (2, ("limits", "B-2500")),
        (2, ("lot", "absent.toml", "--simulate")),
        (2, ("read", "laumas", "socket://127.0.0.1:x")),
    ],
)
def test_russian_output_has_no_english_but_names(qcbench, status, arguments):
    ran = qcbench(*arguments, "--lang", "ru")
    words = NAMES.sub(" ", ran.out + ran.err)
    assert (ran.status, re.findall(r"\b[A-Za-z][a-z]{2,}\b", words)) == (status, [])
    assert re.search("[а-я]", words)
