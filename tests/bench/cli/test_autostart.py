import configparser
import shlex
import subprocess
from contextlib import suppress
from pathlib import Path

import httpx
import pytest

from bench.cli import autostart
from tests.servers import ROOT, free_port
from tests.stopping import WINDOWS, stop

KEY = r"Software\qcbench-tests"


@pytest.fixture(autouse=True)
def _a_users_own_settings(tmp_path, monkeypatch):
    for name in ("XDG_CONFIG_HOME", "WIN_PD_OVERRIDE_LOCAL_APPDATA"):
        monkeypatch.setenv(name, str(tmp_path / "settings"))
    monkeypatch.setattr(autostart, "_RUN", KEY, raising=False)
    (folder := tmp_path / "стенд № 1 100%").mkdir()
    monkeypatch.chdir(folder)
    assert autostart.ports() == []
    yield
    if WINDOWS:
        import winreg

        with suppress(FileNotFoundError):
            winreg.DeleteKey(winreg.HKEY_CURRENT_USER, KEY)


@pytest.fixture
def registered(tmp_path):
    """The command that the system would run. Raises `FileNotFoundError` if there is none."""

    def command(port):
        if WINDOWS:
            import winreg

            with winreg.OpenKey(winreg.HKEY_CURRENT_USER, KEY) as key:
                return winreg.QueryValueEx(key, f"qcbench-{port}")[0]
        link = tmp_path / f"settings/systemd/user/default.target.wants/qcbench-{port}.service"
        unit = configparser.ConfigParser(interpolation=None)
        unit.read_string(link.read_text(encoding="utf-8"))
        return shlex.split(unit["Service"]["ExecStart"])

    return command


def test_the_system_starts_the_panel_as_it_was_added(qcbench, registered, tmp_path, monkeypatch):
    port = free_port()
    monkeypatch.setenv("QCBENCH_DATA", "записи")
    monkeypatch.setenv("QCBENCH_LANG", "ru")
    assert qcbench("init", "spring", "--rig", "spring").status == 0
    assert (
        qcbench("autostart", "add", "--station", "spring/station.toml", "--port", port).status == 0
    )
    monkeypatch.delenv("QCBENCH_DATA")
    monkeypatch.delenv("QCBENCH_LANG")
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    (tmp_path / "bench.py").write_text("raise SystemExit('A file in the home folder.')")
    with subprocess.Popen(registered(port), cwd=tmp_path, stdout=subprocess.PIPE) as panel:
        try:
            assert f":{port}/" in panel.stdout.readline().decode()
            page = httpx.get(
                f"http://127.0.0.1:{port}/", follow_redirects=True, timeout=60, trust_env=False
            )
            stop(panel)
            assert panel.wait(60) == 0
        finally:
            panel.kill()
    assert 'lang="ru"' in page.text
    assert list(Path("записи").glob("*.sqlite"))


def test_each_port_has_one_entry_until_it_is_removed(qcbench, registered):
    for options in (["--seed", 1], ["--seed", 2], ["--port", 8751]):
        assert qcbench("autostart", "add", "--simulate", *options, "--json").status == 0
    first, second = qcbench("autostart", "list", "--json").json["panels"]
    assert (first["options"][:3], second["port"]) == (["--simulate", "--seed", "2"], 8751)
    assert "--json" not in first["options"]
    assert qcbench("autostart", "remove").status == 0
    with pytest.raises(FileNotFoundError):
        registered(8750)
    assert registered(8751)
    assert [qcbench("autostart", word).status for word in ("remove", "run")] == [2, 2]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ([], "Choose a bench"),
        (["--station", "absent.toml"], "absent.toml"),
        (["--simulate", "--port", 0], "fixed --port"),
        (["--simulate", "--allow-host", "bench.lan"], "QCBENCH_TOKEN"),
        (["--simulate", "--no-panel"], "[mqtt]"),
    ],
)
def test_a_panel_that_could_not_start_is_refused_now(qcbench, tmp_path, options, words):
    ran = qcbench("autostart", "add", *options)
    assert (ran.status, words in ran.err) == (2, True)
    assert not (tmp_path / "settings").exists()


def test_a_secret_is_not_stored_and_the_user_is_told(qcbench, tmp_path, monkeypatch):
    monkeypatch.setenv("QCBENCH_TOKEN", "sixteen letters or more")
    assert "QCBENCH_TOKEN is a secret" in qcbench("autostart", "add", "--simulate").out
    files = [path for path in (tmp_path / "settings").rglob("*") if path.is_file()]
    assert files
    assert not any(b"sixteen" in file.read_bytes() for file in files)


def test_a_folder_that_has_gone_is_named(qcbench, tmp_path, monkeypatch):
    folder = Path.cwd()
    qcbench("autostart", "add", "--simulate")
    monkeypatch.chdir(tmp_path)
    folder.rmdir()
    ran = qcbench("autostart", "run")
    assert (ran.status, f"{folder} is gone" in ran.err) == (2, True)
