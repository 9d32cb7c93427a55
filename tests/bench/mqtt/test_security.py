import pytest

from tests.servers import Mosquitto, run_program
from tests.support import BELT

SECRET = "пароль & 7"


def certificate(folder, name):
    """Self-signed, for the loopback address."""
    making = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2"
    naming = f"-subj /CN={name} -addext subjectAltName=IP:127.0.0.1"
    files = f"-keyout {name}.key -out {name}.pem"
    run_program(folder, "openssl", "openssl", *f"{making} {naming} {files}".split())
    return folder / f"{name}.pem"


@pytest.fixture(scope="module")
def guarded(tmp_path_factory):
    folder = tmp_path_factory.mktemp("broker")
    (folder / "passwords").write_text(f"belt-1:{SECRET}\n", encoding="utf-8", newline="")
    run_program(folder, "mosquitto_passwd", "mosquitto", "-U", "passwords")
    (folder / "rules").write_text("pattern readwrite qcbench/v1/%u/#\n")
    (folder / "secret").write_text(f"{SECRET}\r\n", encoding="utf-8-sig", newline="")
    certificate(folder, "stranger")
    settings = (
        f"certfile {certificate(folder, 'broker')}\nkeyfile {folder / 'broker.key'}\n"
        f"password_file {folder / 'passwords'}\nacl_file {folder / 'rules'}"
    )
    with Mosquitto(folder, settings) as broker:
        yield broker


def file_for(broker, name="belt-1", **keys):
    return broker.file_for(
        name, **{"username": "belt-1", "tls": True, "ca_file": "broker.pem"} | keys
    )


def test_the_password_comes_from_a_file_or_the_environment(guarded, qcbench, monkeypatch):
    assert qcbench("publish", "--mqtt", file_for(guarded, password_file="secret")).status == 0
    monkeypatch.setenv("QCBENCH_MQTT_PASSWORD", SECRET)
    assert qcbench("publish", "--mqtt", file_for(guarded)).status == 0


@pytest.mark.parametrize("command", ["publish", "collect"])
@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({}, "refused the user name or the password"),
        ({"ca_file": "stranger.pem"}, "is not trusted: self"),
        ({"host": "localhost"}, "is not trusted: Hostname mismatch"),
        ({"ca_file": "secret"}, "mqtt.ca_file: It cannot be loaded"),
        ({"cert_file": "broker.pem", "key_file": "stranger.key"}, "mqtt.cert_file"),
        ({"password_file": "absent"}, "mqtt.password_file: Cannot read absent"),
        ({"password": "not this one"}, "mqtt.password: There is no such key"),
        ({"host": "belt-1:not this one@127.0.0.1"}, "a name or an address alone"),
        ({"tls": False}, "ca_file is of no use without tls"),
    ],
)
def test_a_wrong_setting_is_named(guarded, qcbench, monkeypatch, command, keys, words):
    monkeypatch.setenv("QCBENCH_MQTT_PASSWORD", "not this one")
    ran = qcbench(command, "--mqtt", file_for(guarded, **keys))
    assert ran.status == 2
    assert words in ran.err
    assert "not this one" not in ran.err


def test_a_client_certificate_lets_a_station_in(tmp_path, qcbench):
    settings = (
        f"certfile {certificate(tmp_path, 'broker')}\nkeyfile {tmp_path / 'broker.key'}\n"
        f"cafile {certificate(tmp_path, 'belt-1')}\n"
        "require_certificate true\nuse_identity_as_username true"
    )
    with Mosquitto(tmp_path, settings) as broker:
        file = file_for(broker, cert_file="belt-1.pem", key_file="belt-1.key")
        assert qcbench("publish", "--mqtt", file).status == 0


def test_a_topic_that_the_access_rules_forbid_is_named(guarded, qcbench):
    ran = qcbench("publish", "--mqtt", file_for(guarded, "belt-2", password_file="secret"))
    assert ran.status == 2
    assert "refused qcbench/v1/belt-2/" in ran.err


def test_a_secret_reaches_neither_the_output_nor_the_records(
    guarded, qcbench, records, write, caplog
):
    caplog.set_level("DEBUG")
    plan = write("plan.toml", f'part = "{BELT}"\nlot = "7"\nsize = 1')
    ran = qcbench("lot", plan, "--simulate", "--mqtt", file_for(guarded, password_file="secret"))
    stored = b"".join(path.read_bytes() for path in records.folder.iterdir())
    assert ran.status == 0
    assert SECRET not in ran.out + ran.err + caplog.text + stored.decode(errors="ignore")
