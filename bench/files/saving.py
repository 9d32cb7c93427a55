"""Writes a file so that a reader, or a power cut, finds all of it or none."""

import os
import secrets
import shutil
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


def save_text(path: Path, text: str) -> None:
    """As UTF-8, with the line ends that the text has."""
    with replacing(path) as file:
        file.write(text.encode())


@contextmanager
def replacing(path: Path, make_folder: bool = False) -> Iterator[BinaryIO]:
    """A link is followed, not replaced."""
    target = Path(os.path.realpath(path))
    draft = target.parent / f".qcbench-{secrets.token_hex(4)}.tmp"
    try:
        if make_folder:
            target.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        with suppress(FileNotFoundError):
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        problem = _("Cannot write {file}: {cause}.", file=path, cause=error.strerror)
        raise BadInput(problem) from None
    finally:
        with suppress(OSError):
            draft.unlink()
