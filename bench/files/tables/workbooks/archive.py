"""The zip archive in which most spreadsheets are kept."""

import zipfile
from collections.abc import Callable
from io import BytesIO
from pathlib import Path
from xml.parsers.expat import ParserCreate

from acceptance import BadInput
from acceptance.wording import _
from bench.files.tables.limits import LARGEST_UNPACKED_MB

Keys = dict[str, str]


class Archive:
    """Its members are named in lower case. One that is missing is empty."""

    def __init__(self, path: Path, data: bytes) -> None:
        self.data = data
        self._zip = zipfile.ZipFile(BytesIO(data))
        if sum(each.file_size for each in self._zip.infolist()) > LARGEST_UNPACKED_MB * 1_000_000:
            raise BadInput(
                _("{file} unpacks to more than {size} MB.", file=path, size=LARGEST_UNPACKED_MB)
            )
        self.members = {name.lower().replace("\\", "/"): name for name in self._zip.namelist()}

    def read(self, member: str) -> bytes:
        return self._zip.read(self.members[member]) if member in self.members else b""

    def scan(
        self,
        member: str,
        start: Callable[[str, Keys], None],
        text: Callable[[str], None] | None = None,
        end: Callable[[str], None] | None = None,
    ) -> None:
        if member in self.members:
            parser = ParserCreate()
            parser.buffer_text = True
            parser.StartElementHandler, parser.EndElementHandler = start, end
            parser.CharacterDataHandler = text
            with self._zip.open(self.members[member]) as file:
                while chunk := file.read(1 << 20):
                    parser.Parse(chunk)
            parser.Parse(b"", True)

    def elements(self, member: str, wanted: str) -> list[Keys]:
        found: list[Keys] = []

        def start(tag: str, keys: Keys) -> None:
            if tag.rpartition(":")[2] == wanted:
                found.append(keys)

        self.scan(member, start)
        return found
