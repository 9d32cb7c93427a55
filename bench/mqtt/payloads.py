"""A message as bytes, within the size that a broker allows."""

import json
from collections.abc import Mapping

Payload = Mapping[str, object] | bytes


def payload_bytes(payload: Payload) -> bytes:
    if isinstance(payload, bytes):
        return payload
    text = json.dumps(payload, ensure_ascii=False, allow_nan=False, separators=(",", ":"))
    return text.encode(errors="backslashreplace")


def abridged(data: bytes, room_bytes: int) -> tuple[bytes, list[str]]:
    """A JSON object less its largest keys, which are named under `omitted` and returned."""
    keys, omitted = json.loads(data), []
    by_size = sorted(keys, key=lambda key: len(payload_bytes({key: keys[key]})))
    while by_size and len(data) > room_bytes:
        omitted.append(by_size.pop())
        del keys[omitted[-1]]
        data = payload_bytes(keys | {"omitted": omitted})
    return data, omitted
