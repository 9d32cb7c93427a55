"""The room's temperature and humidity: from the plan, or asked for once."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import Annotated

from pydantic import Field

from acceptance import BadInput, Limit, Measurement, Source, Verdict
from acceptance.limits import GIVEN
from acceptance.wording import _, title
from bench.reporting.figures import bounds_text, titles, value_text
from procedures.dialogue import Dialogue

_COLDEST_C, _HOTTEST_C = -60, 80
_UNITS = {"temperature": "°C", "humidity": "%"}
_GIVEN = Source("plan", "ambient", GIVEN)


@dataclass(frozen=True)
class Ambient:
    temperature_c: Annotated[float, Field(strict=True, ge=_COLDEST_C, le=_HOTTEST_C)] | None = None
    """In degrees Celsius."""
    humidity_percent: Annotated[float, Field(strict=True, ge=0, le=100)] | None = None
    """Relative."""

    def judged(self, limits: Iterable[Limit]) -> tuple[Measurement, ...]:
        """A figure that no standard limits is only recorded."""
        given = {"temperature": self.temperature_c, "humidity": self.humidity_percent}
        values = {name: Decimal(str(value)) for name, value in given.items() if value is not None}
        known = {name: Limit(name, _UNITS[name], None, None, None, _GIVEN) for name in values}
        known |= {limit.name: limit for limit in limits}
        return tuple(known[name].judge(values.get(name)) for name in given if name in known)

    def notes(self, limits: Iterable[Limit]) -> tuple[str, ...]:
        names = [taken.name for taken in self.judged(limits) if taken.value is None]
        return (_("Not given, and so not checked: {names}.", names=titles(names)),) if names else ()

    def require_within(self, limits: Iterable[Limit]) -> None:
        for taken in self.judged(limits):
            if taken.verdict is Verdict.FAIL:
                raise BadInput(
                    _(
                        "{name} is {value}, and {source} asks for {limits}.",
                        name=title(taken.name),
                        value=value_text(taken.limit, taken.value),
                        source=taken.limit.source.citation,
                        limits=bounds_text(taken.limit),
                    )
                )


def ask_ambient(operator: Dialogue) -> Ambient:
    temperature = _("Type the room's temperature in °C.")
    humidity = _("Type the room's relative humidity in %.")
    return Ambient(
        float(operator.number("temperature", temperature, _COLDEST_C, _HOTTEST_C)),
        float(operator.number("humidity", humidity, 0, 100)),
    )
