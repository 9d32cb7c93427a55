"""One limit, as a drawing states it."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, fields
from decimal import Decimal

from acceptance.belts.mounting import VARIATION
from acceptance.errors import BadInput
from acceptance.further_checks import FurtherCheck
from acceptance.limits import Limit, Source
from acceptance.spelling import is_one_line
from acceptance.units import NEWTONS_PER_KGF, YES_NO
from acceptance.wording import Own, _, joined, title

_LEAST, _GREATEST = Decimal("1e-9"), Decimal("1e9")
_LONGEST_TEXT = 100
_IN_NEWTONS = {"kgf": "N", "kgf/mm": "N/mm"}
_SPELT = {"мм": "mm", "мкм": "µm", "um": "µm", "μm": "µm", "Н": "N", "кгс": "kgf", "ч": "h"}


@dataclass(frozen=True, kw_only=True)
class Keys:
    """A table of a part file. Its text fits on a line, and its numbers are of a workshop's size."""

    def __post_init__(self) -> None:
        for key in (each.name for each in fields(self)):
            value = getattr(self, key)
            if isinstance(value, Decimal) and value and not _LEAST <= value.copy_abs() <= _GREATEST:
                raise BadInput(_("{key} is too large or too small to be meant.", key=key))
            if isinstance(value, str) and not _is_a_line(value):
                raise BadInput(_("{key} must be one line of 1 to 100 characters.", key=key))

    def require_positive(self, *keys: str) -> None:
        for key in keys:
            if (value := getattr(self, key)) is not None and value <= 0:
                raise BadInput(_("{key} must be above zero.", key=key))


def _is_a_line(text: str) -> bool:
    return is_one_line(text) and 1 <= len(text.strip()) <= _LONGEST_TEXT


@contextmanager
def at_key(key: str) -> Iterator[None]:
    """Says where in the file a refusal belongs."""
    try:
        yield
    except BadInput as refusal:
        raise BadInput(joined(": ", (key, refusal))) from None


@dataclass(frozen=True, kw_only=True)
class Tolerance(Keys):
    unit: str
    """kgf is kept as N, and any other as written. `yes/no` takes no numbers, and yes conforms."""
    nominal: Decimal | None = None
    """With one of the next three."""
    tolerance: Decimal | None = None
    """Each way."""
    tolerance_percent: Decimal | None = None
    """Each way, of the nominal value."""
    deviations: tuple[Decimal, Decimal] | None = None
    """The lower and the upper."""
    lower: Decimal | None = None
    """Or a bound itself."""
    upper: Decimal | None = None
    """Or a bound itself."""
    clause: str | None = None
    """Where the drawing says so."""

    def __post_init__(self) -> None:
        super().__post_init__()
        self.require_positive("tolerance", "tolerance_percent")
        if any(each.copy_abs() > _GREATEST for each in self.deviations or ()):
            raise BadInput(_("{key} is too large or too small to be meant.", key="deviations"))
        bound = self.upper if self.lower is None else self.lower
        ways = (self.tolerance, self.tolerance_percent, self.deviations, bound)
        if sum(way is not None for way in ways) > 1:
            raise BadInput(
                _("Give only one of tolerance, tolerance_percent, deviations, or lower and upper.")
            )

    @property
    def has_bounds(self) -> bool:
        ways = (self.tolerance, self.tolerance_percent, self.deviations, self.lower, self.upper)
        return any(way is not None for way in ways)

    def limit(self, name: str, source: Source, nominal: Decimal | None = None) -> Limit:
        """`nominal` is a standard's, which stands unless the drawing has its own."""
        source = Source(
            source.standard, Own(self.clause) if self.clause else source.clause, source.status
        )
        unit = _SPELT.get(self.unit.strip(), self.unit.strip())
        if unit == YES_NO:
            if self.nominal is not None or self.has_bounds:
                raise BadInput(_("A yes/no check takes no numbers. Put it so that yes conforms."))
            return Limit.yes_no(name, source)
        scale = NEWTONS_PER_KGF if unit in _IN_NEWTONS else Decimal(1)
        nominal = nominal if self.nominal is None else self.nominal * scale
        lower, upper = self._bounds(nominal, scale)
        if lower is not None and upper is not None and lower >= upper:
            raise BadInput(_("The lower bound must be less than the upper."))
        return Limit(
            name, _IN_NEWTONS.get(unit, unit), nominal, lower, upper, source, unit == "kgf"
        )

    def _bounds(
        self, nominal: Decimal | None, scale: Decimal
    ) -> tuple[Decimal | None, Decimal | None]:
        if not (self.tolerance or self.tolerance_percent or self.deviations):
            return self.lower and self.lower * scale, self.upper and self.upper * scale
        if nominal is None:
            raise BadInput(_("A tolerance needs a nominal value. Add nominal."))
        if self.deviations:
            return nominal + min(self.deviations) * scale, nominal + max(self.deviations) * scale
        if self.tolerance:
            return nominal - self.tolerance * scale, nominal + self.tolerance * scale
        width = abs(nominal) * (self.tolerance_percent or 0) / 100
        return nominal - width, nominal + width


def require_unit(limit: Limit, unit: str) -> None:
    if limit.unit != unit:
        units = [unit, *(other for other, same in _IN_NEWTONS.items() if same == unit)]
        raise BadInput(_("Give it in one of these units: {choices}.", choices=", ".join(units)))


def require_bounds(limit: Limit) -> None:
    if limit.lower is None and limit.upper is None:
        raise BadInput(_("It has no bounds. Add tolerance, lower or upper."))


def require_target(limit: Limit) -> None:
    """For what a bench aims at, or sizes itself by."""
    lower, nominal, upper = limit.lower, limit.nominal, limit.upper
    if lower is None or nominal is None or upper is None or not 0 < lower < nominal < upper:
        raise BadInput(_("It needs a nominal value with a bound on each side, all above zero."))


def in_place_of(derived: Limit) -> str:
    return _(
        "{name}: the drawing's tolerance is used, in place of that of {standard}.",
        name=title(derived.name),
        standard=derived.source.standard,
    )


@dataclass(frozen=True, kw_only=True)
class OwnLimit(Tolerance):
    """A limit under `[limits]`, with how it is checked. Any of these keys has it asked for."""

    ask: bool | None = None
    """True asks on every part, and false only when the check is named."""
    question: str | None = None
    """In the lab's words."""
    sample: int | None = None
    """Ask on so many parts of a lot. If one fails, twice as many decide the lot."""
    tool: str | None = None
    """The hand tool whose calibration applies. List it under the station's `calibrated`."""
    inside: bool = False
    """It is a bore, for a gauge that is set on a reference."""

    def __post_init__(self) -> None:
        super().__post_init__()
        self.require_positive("sample")

    def check(self, name: str, derived: FurtherCheck | None, is_ruled: bool) -> FurtherCheck:
        """A spring made to a rule has sizes asked for in any case, so its own are too."""
        told = bool(self.question or self.sample or self.tool) or is_ruled or name == VARIATION
        question = Own(self.question) if self.question else derived.question if derived else None
        usual = told if self.ask is None else self.ask
        return FurtherCheck(name, usual, question, self.sample, self.tool, self.inside)
