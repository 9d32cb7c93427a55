"""Where records are kept. Finding that out loads no database library."""

import os
from contextlib import closing
from pathlib import Path

FILE_NAME = "records.sqlite"

Place = str | os.PathLike[str]


def usual_folder() -> Path:
    from platformdirs import user_data_path

    return user_data_path("qcbench", False)


def chosen_place(place: Place | None) -> Place:
    return place or os.environ.get("QCBENCH_DATA") or usual_folder()


def may_hold_parts(place: Place | None) -> bool:
    """Whether there may be a part library. Most labs that only look up limits have none."""
    chosen = os.fspath(chosen_place(place))
    if "://" in chosen or not os.path.lexists(path := Path(chosen, FILE_NAME)):
        return "://" in chosen
    import sqlite3

    try:
        with closing(sqlite3.connect(f"{path.absolute().as_uri()}?mode=rw", uri=True)) as store:
            return any(store.execute("SELECT 1 FROM entries WHERE kind = 'part' LIMIT 1"))
    except sqlite3.Error:
        return True
