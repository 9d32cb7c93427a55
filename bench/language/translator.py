"""Finds the templates that a text was made from, and fills their translations.

Messages nest, and are joined by punctuation, so a text can often be read in several ways. The
reading that accounts for the most of its letters is taken.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from bench.language.templates import NUMBER, Template, fields_of

_WORD = re.compile(r"[A-Za-z]+")
_JOINT = re.compile(r"\s*\n\s*| [·—] |(?<=[.?!)]) +|[:;,] +| {2,}| (?=\()|[()]|^ | $")
_BARE_NUMBER = re.compile(rf" *{NUMBER}")
_QUANTITY = re.compile(rf"((?:[≥≤±] ?)?{NUMBER}(?: … {NUMBER})? )(.+)")
_MOST_JOINTS = 80
_LONGEST = 4000
_REMEMBERED = 8192


class _Reading(NamedTuple):
    text: str
    known: int
    """How many characters of the English it accounts for."""


class Translator:
    def __init__(self, catalogue: Mapping[str, str]) -> None:
        self._phrases: dict[str, str] = {}
        self._by_word: defaultdict[str, list[Template]] = defaultdict(list)
        for english, translated in catalogue.items():
            if not fields_of(english):
                self._phrases[english.format()] = translated.format()
                continue
            template = Template(english, translated)
            words = _WORD.findall(" ".join(template.literals))
            self._by_word[max(words, key=len, default="")].append(template)
        # Titles and verdicts are also used in the middle of a sentence, in small letters.
        self._lowered = {
            english.lower(): _in_mid_sentence(translated)
            for english, translated in self._phrases.items()
            if len(english) > 2
        }
        self._read = lru_cache(_REMEMBERED)(self._best_reading)

    def translate(self, text: str) -> str:
        return self._read(text).text

    def _best_reading(self, text: str) -> _Reading:
        if text in self._phrases:
            return _Reading(self._phrases[text], len(text))
        joints = [joint.span() for joint in _JOINT.finditer(text)]
        if len(joints) > _MOST_JOINTS or (joints and len(text) > _LONGEST):
            return self._in_halves(text, joints)
        if len(text) > _LONGEST:
            return _Reading(text, 0)
        templates = [
            template
            for word in dict.fromkeys(["", *_WORD.findall(text)])
            for template in self._by_word.get(word, ())
            if all(literal in text for literal in template.literals)
        ]
        cuts = sorted({0, len(text), *(edge for joint in joints for edge in joint)})
        best = [_Reading("", 0)]  # Of the text up to each cut.
        for index, end in enumerate(cuts[1:]):
            untouched = _Reading(best[index].text + text[cuts[index] : end], best[index].known)
            readings = [
                _Reading(before.text + last.text, before.known + last.known)
                for start, before in zip(cuts, best, strict=False)
                for last in self._as_one_message(text, start, end, templates)
            ]
            best.append(max([*readings, untouched], key=lambda reading: reading.known))
        return best[-1]

    def _in_halves(self, text: str, joints: Sequence[tuple[int, int]]) -> _Reading:
        start, end = joints[len(joints) // 2]
        first, second = self._read(text[:start]), self._read(text[end:])
        return _Reading(first.text + text[start:end] + second.text, first.known + second.known)

    def _as_one_message(
        self, text: str, start: int, end: int, templates: Sequence[Template]
    ) -> Iterator[_Reading]:
        piece = text[start:end]
        is_key = text.startswith(":", end)  # Such as a plan's `part`, which must stay as typed.
        if phrase := self._phrases.get(piece) or (not is_key and self._lowered.get(piece)):
            yield _Reading(phrase, len(piece))
        elif quantity := _QUANTITY.fullmatch(piece):
            amount, unit = quantity.groups()
            if phrase := self._phrases.get(unit) or self._lowered.get(unit):
                yield _Reading(amount.replace(".", ",") + phrase, len(unit))
        for template in templates:
            if match := template.pattern.fullmatch(text, start, end):
                pieces = {
                    name: _Reading(value, 0) if template.is_verbatim(name) else self._field(value)
                    for name, value in match.groupdict().items()
                }
                filled = template.fill({name: each.text for name, each in pieces.items()})
                yield _Reading(filled, template.weight + sum(p.known for p in pieces.values()))

    def _field(self, value: str) -> _Reading:
        if _BARE_NUMBER.fullmatch(value):
            return _Reading(value.replace(".", ","), 0)
        return self._read(value)


def _in_mid_sentence(phrase: str) -> str:
    """A symbol within it, such as Rz, keeps its capital."""
    return phrase.lower() if phrase.isupper() else phrase[:1].lower() + phrase[1:]
