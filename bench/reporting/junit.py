"""JUnit XML, for a CI server: a test case for each part, and one for a lot's own verdict."""

from collections.abc import Iterable, Iterator
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from acceptance import Verdict
from bench.records.entries import LotResult, Result, standing
from bench.reporting.characters import printable
from bench.reporting.figures import bounds_text, value_text


def junit_xml(entry: Result | LotResult) -> bytes:
    results = entry.results if isinstance(entry, LotResult) else (entry,)
    cases = [_result_case(result) for result in standing(results)]
    if isinstance(entry, LotResult):
        cases.append(_case(entry, f"lot {entry.lot}", 0.0, entry.reasons))
    totals = {
        "tests": len(cases),
        "failures": sum(case.find("failure") is not None for case in cases),
        "errors": sum(case.find("error") is not None for case in cases),
        "time": f"{sum(result.duration_s for result in results):.3f}",
    }
    root = _add(None, "testsuites", name="qcbench", **totals)
    suite = _add(
        root,
        "testsuite",
        name=_marked(entry, f"{entry.procedure} {entry.part}"),
        timestamp=f"{entry.recorded_at:%Y-%m-%dT%H:%M:%S}",
        hostname=entry.station,
        skipped=0,
        **totals,
    )
    properties = SubElement(suite, "properties")
    for name in ("id", "part", "standard", "operator", "software"):
        _add(properties, "property", name=name, value=getattr(entry, name))
    _add(properties, "property", name="simulated", value=str(entry.simulated).lower())
    suite.extend(cases)
    indent(root)
    document: bytes = tostring(root, encoding="utf-8", xml_declaration=True)
    return document + b"\n"


def _result_case(result: Result) -> Element:
    name = f"{result.serial} (repeat)" if result.repeat else result.serial
    causes = [result.problem] if result.problem else _figures(result, result.verdict)
    case = _case(result, name, result.duration_s, causes)
    attributes = (f"{key}: {text}" for key, text in result.attributes.items())
    lines = [*_figures(result), *attributes, *result.notes, f"record: {result.id}"]
    SubElement(case, "system-out").text = printable("\n".join(lines))
    return case


def _case(entry: Result | LotResult, name: str, seconds: float, causes: Iterable[str]) -> Element:
    """Only a pass is green. `review` and `incomplete` are errors: CI would let a skip through."""
    case = _add(
        None,
        "testcase",
        classname=entry.procedure,
        name=_marked(entry, name),
        time=f"{seconds:.3f}",
    )
    if entry.verdict is not Verdict.PASS:
        tag = "failure" if entry.verdict is Verdict.FAIL else "error"
        _add(case, tag, type=entry.verdict, message=" ".join(causes) or entry.verdict)
    return case


def _figures(result: Result, only: Verdict | None = None) -> Iterator[str]:
    for taken in result.measurements:
        if only in (None, taken.verdict):
            value, bounds = value_text(taken.limit, taken.value), bounds_text(taken.limit)
            yield f"{taken.name}: {value}, allowed {bounds}: {taken.verdict}."


def _marked(entry: Result | LotResult, name: str) -> str:
    return f"{name} (simulated)" if entry.simulated else name


def _add(parent: Element | None, tag: str, **attributes: object) -> Element:
    element = Element(tag, {key: printable(str(value)) for key, value in attributes.items()})
    if parent is not None:
        parent.append(element)
    return element
