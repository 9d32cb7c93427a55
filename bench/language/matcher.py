"""The first release stored finished English texts. This finds the messages that they were."""

import re
from collections.abc import Iterable
from functools import lru_cache

from acceptance.wording import Digits, Message, joined, parts_of

_NUMBER = r" *[-+−]?\d+(?:\.\d+)?(?:e[-+]?\d+)?"
_QUANTITY = re.compile(rf"({_NUMBER}) (\S+)")
_JOINT = re.compile(r"(^ |\n|(?<=[.?!]) (?=\S)|: |, | — | \(|\)$)")
_BEFORE_A_UNIT = re.compile(r" (?:mm|N|h|s|rpm|kgf|%)(?!\w)")
_MOST_JOINTS = 40


class Matcher:
    def __init__(self, templates: Iterable[str]) -> None:
        self._phrases: dict[str, str] = {}
        self._templates: list[tuple[str, str]] = []
        for template in templates:
            texts = [text for text, *_field in parts_of(template)]
            if any(name for _text, name, *_format in parts_of(template)):
                self._templates.append((max(texts, key=len), template))
            else:
                self._phrases["".join(texts)] = template
        self._templates.sort(key=lambda each: -len(each[0]))
        self.message_in = lru_cache(4096)(self._message_in)

    def _message_in(self, text: str) -> str:
        text = "".join(list(text))  # Plain, or what is not found would be matched for ever.
        return self._phrase(text) or self._within(text)

    def _within(self, text: str) -> str:
        """Takes the longest message at each start. A lone word may be a name, and stays."""
        pieces = _JOINT.split(text, _MOST_JOINTS)
        for end in range(len(pieces), 0, -1):
            head, rest = "".join(pieces[:end]), "".join(pieces[end:])
            if not head.isalpha() and (found := self._phrase(head) or self._filled(head)):
                return found + (rest and self._within(rest))
        rest = "".join(pieces[2:])
        return "".join(pieces[:2]) + (rest and self._within(rest))

    def _phrase(self, text: str) -> str | None:
        if template := self._phrases.get(text):
            return Message(template)
        if template := self._phrases.get(text.capitalize()):
            return Message(template).lower()
        quantity = _QUANTITY.fullmatch(text)
        if quantity and quantity[2] in self._phrases:
            return joined(" ", (Digits(quantity[1]), Message(quantity[2])))
        return None

    def _filled(self, text: str) -> str | None:
        for longest, template in self._templates:
            if (
                len(longest) > 2
                and longest in text
                and (match := _pattern(template).fullmatch(text))
            ):
                values = {
                    name: self._value(template, name, value)
                    for name, value in match.groupdict().items()
                }
                return Message.of(template, values)
        return None

    def _value(self, template: str, name: str, value: str) -> str:
        if f"'{{{name}}}'" in template:
            return value
        after = template.partition(f"{{{name}")[2]
        is_figure = after.startswith(":") or _BEFORE_A_UNIT.match(after, 1)
        return Digits(value) if is_figure else self._within(value)


@lru_cache(4096)
def _pattern(template: str) -> re.Pattern[str]:
    pattern = ""
    for text, name, spec, _conversion in parts_of(template):
        pattern += re.escape(text)
        if name and f"<{name}>" in pattern:
            pattern += f"(?P={name})"
        elif name:
            pattern += f"(?P<{name}>{_NUMBER if spec else '.*?'})"
    return re.compile(pattern, re.DOTALL)
