"""A template read backwards: from a finished message to the values that filled it."""

import re
from collections.abc import Mapping
from functools import cached_property
from string import Formatter

NUMBER = r"[-+−]?\d+(?:\.\d+)?(?:e[-+]?\d+)?"

_VERBATIM = frozenset({
    "address", "choices", "clause", "column", "driver", "example", "examples", "file", "folder",
    "id", "key", "lot", "operator", "part", "path", "reply", "serial", "serials",
    "station", "test", "url", "version",
})  # fmt: skip
"""Fields that hold somebody's own text, or words to type. So does any field in quotes."""

_NUMERIC_FORMATS = tuple("defg")


def fields_of(template: str) -> set[str]:
    return {name for _text, name, _format, _conversion in Formatter().parse(template) if name}


class Template:
    def __init__(self, english: str, translated: str) -> None:
        self._english = english
        self._translated = translated
        self._parts = list(Formatter().parse(english))
        self.literals = [text for text, *_field in self._parts if text]
        self.weight = sum(map(len, self.literals))

    @cached_property
    def pattern(self) -> re.Pattern[str]:
        pattern, seen = "", set()
        for text, name, format_spec, _conversion in self._parts:
            pattern += re.escape(text)
            if name in seen:
                pattern += f"(?P={name})"
            elif name:
                seen.add(name)
                numeric = (format_spec or "").endswith(_NUMERIC_FORMATS)
                anything = ".*?" if pattern else ".+?"
                pattern += f"(?P<{name}>{f' *{NUMBER}|-?inf|nan' if numeric else anything})"
        return re.compile(pattern, re.DOTALL)

    def is_verbatim(self, name: str) -> bool:
        return name in _VERBATIM or f"'{{{name}}}'" in self._english

    def fill(self, pieces: Mapping[str, str]) -> str:
        """The pieces are text already, so a field's format is not applied again."""
        return "".join(
            text + (pieces[name] if name else "")
            for text, name, _format, _conversion in Formatter().parse(self._translated)
        )
