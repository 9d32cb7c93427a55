"""A broker, with what it takes to be let in."""

import os
import ssl
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NoReturn

from acceptance.errors import cause_of
from acceptance.wording import _
from bench.files.names import Name
from bench.files.toml import read_toml
from bench.files.validation import BadValue, keys_of, validated
from bench.station.mqtt_keys import MqttKeys
from bench.station.simulation.site import Simulation
from bench.station.site import Site, StationFile

PASSWORD_VARIABLE = "QCBENCH_MQTT_PASSWORD"

_LONGEST_PASSWORD = 65535


@dataclass(frozen=True)
class _File:
    """As much of a station file as a broker needs. A collector's file has no more."""

    mqtt: MqttKeys
    name: Name
    simulated: bool = False


@dataclass(frozen=True)
class Broker:
    name: str
    """Of the station or the collector that connects."""
    keys: MqttKeys
    password: str | None = field(default=None, repr=False)
    tls: ssl.SSLContext | None = None
    simulated: bool = False

    @property
    def port(self) -> int:
        return self.keys.port or (8883 if self.tls else 1883)

    def __str__(self) -> str:
        return f"{self.keys.host}:{self.port}"


def read_broker(path: Path) -> Broker:
    table = read_toml(path)
    if "rig" in table:
        table = {key: table[key] for key in keys_of(_File) if key in table}
    file = validated(_File, table, path)
    keys = file.mqtt
    return Broker(file.name, keys, _password(keys, path), _tls(keys, path), file.simulated)


def broker_of(site: Site) -> Broker | None:
    if isinstance(site, StationFile) and site.setup.keys.mqtt:
        return read_broker(site.path)
    if isinstance(site, Simulation) and site.mqtt:
        return replace(read_broker(Path(site.mqtt)), simulated=True)
    return None


def _password(keys: MqttKeys, path: Path) -> str | None:
    if keys.password_file is None:
        return os.environ.get(PASSWORD_VARIABLE) if keys.username else None
    try:
        with (path.parent / keys.password_file).open(encoding="utf-8-sig") as file:
            return file.readline(_LONGEST_PASSWORD // 4).rstrip("\n")
    except (OSError, ValueError) as error:
        cause = cause_of(error) if isinstance(error, OSError) else _("it is not UTF-8 text")
        problem = _("Cannot read {file}: {cause}.", file=keys.password_file, cause=cause)
        raise BadValue(path, ("mqtt", "password_file"), problem) from None


def _tls(keys: MqttKeys, path: Path) -> ssl.SSLContext | None:
    """The broker's certificate and name are always checked."""
    if not keys.tls:
        return None
    key = "ca_file"
    try:
        context = ssl.create_default_context(cafile=keys.ca_file and path.parent / keys.ca_file)
        if keys.cert_file:
            key, private = "cert_file", path.parent / (keys.key_file or keys.cert_file)
            context.load_cert_chain(path.parent / keys.cert_file, private, _no_passphrase)
    except (OSError, ValueError) as error:
        cause = cause_of(error)
        problem = _("It cannot be loaded as PEM: {cause}.", cause=cause)
        raise BadValue(path, ("mqtt", key), problem) from None
    return context


def _no_passphrase() -> NoReturn:
    """Or else OpenSSL would wait for one at the terminal."""
    raise ValueError(_("its key is encrypted"))
