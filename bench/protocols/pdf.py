"""Typesets a protocol. Its text reaches typst as JSON, and so can never be taken for markup."""

import json
import re
from pathlib import Path

import typst

from bench.protocols.translation import Data

_TEMPLATE = Path(__file__).with_name("protocol.typ")
_BEYOND_BUNDLED_FONTS = re.compile(r"[^\x00-\u052f\u1e00-\u2bff\ufffd]")


def pdf(data: Data) -> bytes:
    # Tags make a long table ten times the size. The web page is the accessible form.
    content = compiler(data).compile(pdf_tags=False)
    assert isinstance(content, bytes)
    return content


def compiler(data: Data) -> typst.Compiler:
    text = json.dumps(data, ensure_ascii=False)
    return typst.Compiler(
        _TEMPLATE.read_bytes(),
        sys_inputs={"protocol": text},
        ignore_system_fonts=not _BEYOND_BUNDLED_FONTS.search(text),
    )
