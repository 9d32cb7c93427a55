"""Turns a protocol into plain data in one language, which is all that a template sees."""

from collections.abc import Sequence
from dataclasses import is_dataclass
from enum import Enum
from typing import Any

from acceptance.wording import Message, _
from bench.language import ENGLISH, translate
from bench.protocols.model import Protocol
from bench.reporting.characters import printable
from bench.reporting.charts import Chart, svg

Data = dict[str, Any]

_APPROVED_AT_THE_HEAD = ("ru",)
_ON_PAPER = {"PASS": _("CONFORMS"), "FAIL": _("DOES NOT CONFORM")}
"""Other languages have one word for the shop floor, and another for a document."""


def in_language(protocol: Protocol, language: str) -> Data:
    data: Data = _plain(protocol, language)
    sections = [section for section in data["sections"] if section["blocks"]]
    approval = data["approval"] if language in _APPROVED_AT_THE_HEAD else None
    return data | {"language": language, "sections": sections, "approval": approval}


def _plain(item: object, language: str) -> Any:
    match item:
        case Enum():
            return item.value
        case Message() if language != ENGLISH and item.template in _ON_PAPER:
            return translate(_ON_PAPER[item.template], language)
        case str():
            return printable(translate(item, language))
        case Sequence():
            return [_plain(each, language) for each in item]
        case Chart():
            return svg(item, language=language)
        case _ if is_dataclass(item):
            fields = {name: _plain(value, language) for name, value in vars(item).items()}
            return fields | {"kind": type(item).__name__.lower()}
    return item
