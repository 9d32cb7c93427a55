"""What the `[mqtt]` table says. It names where a secret is kept, and never holds one."""

import re
from dataclasses import dataclass
from typing import Annotated

from pydantic import Field, StrictBool

from acceptance.wording import _
from bench.files.names import Name
from bench.files.validation import Count, NotNegative

_HOST = re.compile(r"[\w-]{1,63}(\.[\w-]{1,63})*\.?|[0-9A-Fa-f.]*(:[0-9A-Fa-f.]*){2,}", re.ASCII)
_PREFIX = re.compile(r"[\w.-]+(/[\w.-]+)*")


@dataclass(frozen=True)
class MqttKeys:
    host: str
    """The broker. It must speak MQTT 5."""
    port: Annotated[Count, Field(ge=1, le=65535)] | None = None
    """By default 1883, or 8883 with TLS."""
    prefix: Name = "qcbench"
    """The first levels of every topic."""
    username: Name | None = None
    """The password comes from QCBENCH_MQTT_PASSWORD, or from `password_file`."""
    password_file: str | None = None
    """Its first line is the password. Files are named from the file that names them."""
    tls: StrictBool = False
    """The broker's certificate and name are then always checked."""
    ca_file: str | None = None
    """The issuers to trust. By default, the system's."""
    cert_file: str | None = None
    """A client certificate."""
    key_file: str | None = None
    """Its key, without a passphrase."""
    keepalive_s: Annotated[Count, Field(ge=1, le=600)] = 10
    """A frozen broker is given up after twice this, and a lost station after 1.5 times."""
    readings_hz: Annotated[NotNegative, Field(le=50)] = 2.0
    """The most readings to publish in a second. 0 sends none."""
    remote_control: StrictBool = False
    """Whether commands are obeyed."""
    max_packet_bytes: Annotated[Count, Field(ge=4096, le=268_435_455)] | None = None
    """The largest packet to send. By default, what the broker states."""

    def __post_init__(self) -> None:
        if not _HOST.fullmatch(self.host):
            raise ValueError(_("host is a name or an address alone, such as 'broker.lan'."))
        if not _PREFIX.fullmatch(self.prefix):
            raise ValueError(_("prefix is one or more words joined by '/', such as 'works/qc'."))
        for key, needs in (
            ("password_file", "username"),
            ("ca_file", "tls"),
            ("cert_file", "tls"),
            ("key_file", "cert_file"),
        ):
            if getattr(self, key) and not getattr(self, needs):
                raise ValueError(_("{key} is of no use without {needs}.", key=key, needs=needs))
