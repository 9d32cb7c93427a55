"""Writes a file so that a reader, or a power cut, finds all of it or none."""

import os
import secrets
import shutil
from contextlib import suppress
from pathlib import Path

from acceptance import BadInput
from acceptance.wording import _


def save_text(path: Path, text: str) -> None:
    """As UTF-8, with the line ends that the text has. A link is followed, not replaced."""
    target = Path(os.path.realpath(path))
    draft = target.parent / f".qcbench-{secrets.token_hex(4)}.tmp"
    try:
        with draft.open("xb") as file:
            file.write(text.encode())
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
