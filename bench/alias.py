"""Installed as `_qcbench`: a second name for the folder `bench`, which no lab's file can hide.

pytest and the `qcbench` command start from it. A module that is imported by this name must take
its neighbours by relative imports.
"""

import sys
from pathlib import Path

__path__ = [
    str(Path(folder, "bench"))
    for folder in sys.path
    if Path(folder, "bench", "clashes.py").is_file()
]
