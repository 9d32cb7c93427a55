"""Files that appear whole or not at all."""

import os
import secrets
import shutil
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from acceptance import BadInput
from acceptance.errors import cause_of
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
    with _draft_for(path) as draft:
        with draft.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(path, draft)
        draft.replace(path)


def require_writable(path: Path) -> None:
    """Refuse now a file that could not be written at the end of a long job."""
    with _draft_for(path) as draft:
        draft.touch(exist_ok=False)
        if path.exists():
            path.open("ab").close()


@contextmanager
def _draft_for(path: Path) -> Iterator[Path]:
    draft = path.parent / f".{secrets.token_hex(8)}.tmp"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        yield draft
    except OSError as error:
        raise BadInput(
            _(
                "Cannot write {file}: {cause}. Close it if it is open, or choose another place.",
                file=path,
                cause=cause_of(error),
            )
        ) from error
    finally:
        with suppress(OSError):
            draft.unlink()
