"""Files that appear whole or not at all."""

import os
import secrets
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from acceptance import BadInput
from acceptance.wording import _


def format_of(path: Path, formats: Collection[str]) -> str:
    """The format that a file's extension asks for."""
    if (name := path.suffix.lower().removeprefix(".")) in formats:
        return name
    raise BadInput(
        _(
            "Cannot tell what to write in {file}. End its name with one of: {endings}.",
            file=path,
            endings=", ".join(f".{each}" for each in formats),
        )
    )


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """What is written takes the place of the file only once all of it is on the disk."""
    draft = path.parent / f".{secrets.token_hex(8)}.tmp"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        raise BadInput(
            _(
                "Cannot write {file}: {cause}. Close it if it is open, or choose another place.",
                file=path,
                cause=error.strerror or error,
            )
        ) from error
    finally:
        with suppress(OSError):
            draft.unlink()
