"""Turns a protocol into plain data in one language, which is all that a template sees."""

from collections.abc import Sequence
from dataclasses import is_dataclass
from enum import Enum
from typing import Any

from bench.language import translate
from bench.protocols.model import Protocol
from bench.reporting.characters import printable
from bench.reporting.charts import Chart, svg

Data = dict[str, Any]


def in_language(protocol: Protocol, language: str) -> Data:
    data: Data = _plain(protocol, language)
    sections = [section for section in data["sections"] if section["blocks"]]
    return data | {"language": language, "sections": sections}


def _plain(item: object, language: str) -> Any:
    match item:
        case Enum():
            return item.value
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
