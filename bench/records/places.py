"""Where records are kept. Finding that out loads no database library."""

import os
from pathlib import Path

from platformdirs import user_data_path

FILE_NAME = "records.sqlite"

Place = str | os.PathLike[str]


def usual_folder() -> Path:
    return user_data_path("qcbench", False)


def chosen_place(place: Place | None) -> Place:
    return place or os.environ.get("QCBENCH_DATA") or usual_folder()


def may_hold_records(place: Place | None) -> bool:
    chosen = os.fspath(chosen_place(place))
    return "://" in chosen or os.path.lexists(Path(chosen, FILE_NAME))
