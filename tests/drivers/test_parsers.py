"""Whatever bytes a parser is given, it returns a finite value or raises a typed error."""

import math
from importlib import import_module

from hypothesis import given
from hypothesis import strategies as st

from drivers.errors import InstrumentError
from drivers.instruments import DRIVER_NAMES
from drivers.roles import Reading

PARSERS = {
    "imada.parse_reading": (b"+12.34NTO\r", 1.0),
    "sauter_fh.parse_number": (b"0011.70",),
    "grbl.parse_status": (b"<Jog|MPos:-6.768,0.000,0.000|Bf:13,128|FS:300,0|Pn:RHS>\r\n", "X"),
    "grbl.parse_answer": (b"ok\r\n",),
    "mark10_stand.parse_travel": (b"-4.20 mm\r\n",),
    "mark10_stand.parse_pair": (b"12.35 N\r\n-4.20 mm\r\n", "N"),
    "mark10_stand.parse_limit": (b"-7.52\r\n",),
    "mark10_stand.parse_status": (b"SMDL\r\n",),
    "heidenhain.parse_value": (b"+  3499.875    \r\n",),
    "heidenhain.parse_display": (b"\x02+  3499.875\r\n",),
    "heidenhain.parse_identity": (b"\x02ND-287    \r\n646118-01 \r\nV1-01     \r\n",),
    "mark10.parse_text": (b"M5I\r\n",),
    "mark10.parse_reading": (b"-18.78 N\r\n", "N"),
    "mitutoyo.parse_number": (b"01A+0024.987\r", 1, 3),
    "mt_sics.parse_reply": (b"S S     100.00 g\r\n", b"S"),
    "mt_sics.parse_weight": (b"D     -12.35 kg", 9.81),
    "mt_sics.parse_text": (b'A "1234567"',),
    "riftek.parse_packet": (bytes.fromhex("F5 FA F2 F0"),),
    "scpi_bridge.parse_number": (b"-2.50000000E-05\r\n",),
    "scpi_bridge.parse_error": (b'+0,"No error"\n',),
    "scpi_bridge.parse_identity": (b"HEWLETT-PACKARD,34401A,0,11-5-3\n",),
    "sylvac.parse_reading": (b"+024.987=\r",),
    "sylvac.parse_answer": (b"SY276\r",),
    "tenso_m.parse_frame": (bytes.fromhex("FF 01 C3 45 23 01 12 FF FF"), 1, 0xC3, False),
    "tenso_m.parse_weight": (bytes.fromhex("45 23 01 12"),),
    "tmcl.parse_reply": (bytes.fromhex("02 01 64 06 FF FF EC 78 CF"), 1, 6),
    "tmcl.parse_version": (b"\x021260V144",),
    "zaber.parse_reply": (b"@01 1 02 OK IDLE -- 1234\r\n", b"@01 1 02 "),
    "modbus.parse_reply": (bytes.fromhex("01 03 02 00 0C B8 41"), b"\x01\x03\x02"),
}
"""Each with a reply that it takes, and its other arguments."""
WORD_PARSERS = {"laumas.parse_gross": 3, "laumas.parse_scale": 1}
"""Each with the number of registers that it takes."""


def parser(name):
    module, function = name.split(".")
    package = "drivers.links" if module == "modbus" else "drivers.instruments"
    return getattr(import_module(f"{package}.{module}"), function)


def check(parse, *arguments):
    try:
        value = parse(*arguments)
    except InstrumentError:
        return
    if isinstance(value, Reading):
        assert math.isfinite(value.value)
        assert value.resolution > 0
    elif isinstance(value, float):
        assert math.isfinite(value)


def test_no_parser_is_left_out():
    modules = [name.replace("-", "_") for name in DRIVER_NAMES]
    found = {
        f"{module}.{name}"
        for module in modules
        for name in vars(import_module(f"drivers.instruments.{module}"))
        if name.startswith("parse_")
    }
    assert found <= {*PARSERS, *WORD_PARSERS}


@given(st.binary(max_size=64))
def test_arbitrary_bytes(noise):
    for name, (_reply, *arguments) in PARSERS.items():
        check(parser(name), noise, *arguments)


@given(st.binary(max_size=3) | st.text("0123456789+-. Ee_naif\r\n", max_size=6).map(str.encode))
def test_a_good_reply_with_other_bytes_at_any_place(patch):
    for name, (reply, *arguments) in PARSERS.items():
        parse = parser(name)
        parse(reply, *arguments)
        for start in range(len(reply)):
            for replaced in (1, len(patch)):
                check(parse, reply[:start] + patch + reply[start + replaced :], *arguments)


@given(st.lists(st.integers(0, 0xFFFF), min_size=3, max_size=3))
def test_arbitrary_registers(words):
    for name, count in WORD_PARSERS.items():
        check(parser(name), *words[:count])
