import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from decimal import Decimal
from functools import cached_property
from typing import Self

from acceptance.belts.bands import band_name, bands_beside, choice_note, chosen_band
from acceptance.belts.gost_1284 import bench
from acceptance.belts.gost_1284.standard import PART_2, STANDARD, STANDARD_RU, TABLES
from acceptance.belts.lot_rules import Fibre, Inspector, quarter_of, rested_after
from acceptance.belts.mounting import AnyBelt, Mounting, VisualCheck
from acceptance.belts.tabled import not_covered
from acceptance.belts.typed import require_long_enough
from acceptance.belts.visual import SEATING_QUESTION
from acceptance.errors import BadInput
from acceptance.groups import Groups, SetClass
from acceptance.limits import Limit, Source
from acceptance.lots import Scheme
from acceptance.periodic import PeriodicSample, PeriodicTest
from acceptance.qualifiers import choice, qualified
from acceptance.specification import Specification
from acceptance.table_values import TableValue, stated_value
from acceptance.tables import Row
from acceptance.units import plain, quantity
from acceptance.wording import _, joined, term

_LARGEST_LOT = 10_000
_BENCH_SAMPLE = 3
_BENCH_CHECKS = ("running_time", "elongation")
_METHOD = Source(STANDARD, "measurement", "one-source")
_ACCEPTANCE = Source(PART_2.standard, "acceptance", "one-source")
_TEMPERATURE = Limit.around("temperature", "°C", Decimal(23), Decimal(5), _METHOD)
_HUMIDITY = Limit.at_most("humidity", "%", [Decimal(85)], _ACCEPTANCE)
_BY_EYE = (
    VisualCheck(Limit.yes_no("seating", _METHOD), SEATING_QUESTION),
    VisualCheck(
        Limit.yes_no("appearance", _ACCEPTANCE),
        _("Is the appearance within the limits in your copy of GOST 1284.2-89?"),
    ),
    VisualCheck(
        Limit.yes_no("corner_radii", _ACCEPTANCE),
        _("Are the corner radii within the limits in your copy of GOST 1284?"),
    ),
    bench.INTACT,
)


@dataclass(frozen=True)
class Qualifiers:
    band: str | None = field(
        default=None, metadata=choice("band", lambda: map(band_name, TABLES.rows("length-bands")))
    )
    moulded: bool = False
    """Moulded on a drum and not sold in sets, so that length and section are sampled."""


@dataclass(frozen=True)
class GostBelt(AnyBelt):
    section: str
    named_mm: Decimal
    by_inside: bool = False
    belt_class: str | None = None
    farm: bool = False
    """For moving farm machines."""
    cold: bool = False
    qualifiers: Qualifiers = Qualifiers()
    load: bench.Load = field(default_factory=bench.Load)
    overrides: frozenset[str] = frozenset()
    """The limits that a drawing has changed."""

    must_rest = is_taped_taut = has_sets_of_one_group = True
    repeat_clause = "GOST 1284.2-89"

    def __post_init__(self) -> None:
        require_long_enough(self.length_mm, self._measuring.number("circumference_mm"))
        self._band  # noqa: B018  Refuses a length that is in none.

    @property
    def designation(self) -> str:
        return qualified(self._ordered_as, self.qualifiers)

    @property
    def length_mm(self) -> Decimal:
        """The nominal design length."""
        return self.named_mm + self.by_inside * self._sizes.number("over_inner_mm")

    @cached_property
    def specification(self) -> Specification:
        band, row, kind = self._band, self._measuring, "farm_" if self.farm else ""
        deviations = [band.number(f"{kind}lower_mm")], [band.number(f"{kind}upper_mm")]
        limits = (
            Limit.deviated("length", self.length_mm, *deviations, band.source(f"{kind}status")),
            *bench.life_limits(self.section, self.length_mm, self.belt_class),
            *(check.limit for check in _BY_EYE),
        )
        force = Limit.around(
            "measuring_force", "N", row.number("force_n"), row.number("tolerance_n"), row.source()
        )
        held = bench.conditions(self.section, self.length_mm, self.load)
        lacking = {each.name for each in (*limits, *held) if each.lower is None} - self.overrides
        notes = self.size_notes + bench.bench_notes(self.section, lacking)
        return Specification(
            self.designation, STANDARD, limits, (force, _TEMPERATURE, *held), notes
        )

    @property
    def size_notes(self) -> tuple[str, ...]:
        notes = [choice_note(self._band)] if self.qualifiers.band else []
        if self.by_inside:
            notes.append(
                _("It is judged by its design length of {length} mm.", length=plain(self.length_mm))
            )
        if not self._is_measured:
            notes.append(_("The standard does not ask for so short a belt to be measured."))
        return tuple(notes)

    @cached_property
    def mounting(self) -> Mounting:
        sizes = self._sizes
        inner_mm = self.length_mm - sizes.number("over_inner_mm")
        return Mounting(
            section=self._section_name,
            pulleys=f"1284-{self.section}",
            height_mm=sizes.number("height_mm"),
            outer_mm=round(inner_mm + Decimal(math.tau) * sizes.number("height_mm"), 1),
            circumference_mm=self._measuring.number("circumference_mm"),
            revolutions=3,
            run_in_pulley_mm=bench.bench_of(self.section).number("pulley_mm"),
        )

    @property
    def visual_checks(self) -> Mapping[str, VisualCheck]:
        return {check.limit.name: check for check in _BY_EYE}

    @property
    def dimensions(self) -> dict[str, Decimal | str]:
        return {
            **super().dimensions,
            _("Top width"): self._sizes.number("top_width_mm"),
            _("Height"): self._sizes.number("height_mm"),
            _("Inside length"): self.length_mm - self._sizes.number("over_inner_mm"),
        }

    @property
    def table_values(self) -> tuple[TableValue, ...]:
        section, band, measuring = self.section, self._band, self._measuring
        sizes, on_bench = self._sizes, bench.bench_of(section)
        rows = dict.fromkeys(("measuring_force", "run_in_speed", *bench.LOAD), section) | {
            "length": quantity(band_name(band), "mm"),
            "elongation": self.belt_class or "",
            "running_time": f"{section}-{plain(self.length_mm)} {self.belt_class}",
        }
        stated = (*super().table_values, stated_value(_HUMIDITY))
        spread = _("Spread of a set, class {name}", name=SetClass.GENERAL)
        closer = _("Spread of a set, class {name}", name=SetClass.PRECISION)
        cells = (
            (spread, band, "spread_mm", "length", rows["length"]),
            (closer, band, "precision_spread_mm", "length", rows["length"]),
            (_("Pulley circumference"), measuring, "circumference_mm", "length", section),
            (_("Length less inner length"), sizes, "over_inner_mm", "length", section),
            (_("Pulley diameter"), on_bench, "pulley_mm", "running_time", section),
        )
        return (
            *(replace(value, row=rows.get(value.limits[0], "")) for value in stated),
            *(
                TableValue(name, quantity(row.number(key), "mm"), row.source(), (limit,), place)
                for name, row, key, limit, place in cells
            ),
        )

    def overridden(self, limits: Mapping[str, Limit]) -> Self:
        return self.revised(overrides=frozenset(limits))

    def under_load(self, force_n: Decimal | None, power_kw: Decimal | None) -> Self:
        given = dict(zip(bench.LOAD, (force_n, power_kw), strict=True))
        lacking = (name for name in given if not (given[name] or self.specification[name].nominal))
        return self.revised(load=bench.Load(force_n, power_kw, frozenset(lacking)))

    @property
    def doubt_of_load(self) -> str | None:
        return bench.uncorrected(self.section) if self.load.uncorrected else None

    def set_spread_mm(self, set_class: SetClass) -> Decimal:
        if self.qualifiers.moulded:
            raise BadInput(_("Belts that are sold in sets are all measured. Remove 'moulded'."))
        return self.groups(set_class).width

    def groups(self, set_class: SetClass) -> Groups:
        """Appendix 4 of part 2. Farm belts keep the numbers of the wider, industrial field."""
        band = self._band
        lower, upper = (self.length_mm + band.number(end) for end in ("lower_mm", "upper_mm"))
        if set_class is SetClass.GENERAL:
            return Groups("length", lower, upper, band.number("spread_mm"))
        width_mm = band.number("precision_spread_mm")
        letters = "а" if width_mm == band.number("spread_mm") else "аб"
        return Groups("length", lower, upper, width_mm, letters=letters)

    def marking(self, group: str, maker: str | None, made: date | None) -> str:
        words = (
            *(maker, self._size, made and quarter_of(made), "ГОСТ 1284.2-89"),
            *(self.belt_class and f"{self.belt_class} кл.", self.farm and "СХ"),
            *(self.cold and "ХЛ", f"гр. {group}"),
        )
        return " ".join(word for word in words if isinstance(word, str))

    @property
    def required_checks(self) -> tuple[str, ...]:
        return (*(("length", "seating") if self._is_measured else ()), "appearance", "corner_radii")

    def check_lot_size(self, size: int) -> None:
        if size > _LARGEST_LOT:
            raise BadInput(_("A lot has at most 10000 belts, not {size}. Split it.", size=size))

    def sample_sizes(self, lot_size: int, checks: Collection[str]) -> dict[str, int]:
        """0.3 % of the lot, and at least three belts."""
        sampled = ("corner_radii", *(("length", "seating") if self.qualifiers.moulded else ()))
        sizes = dict.fromkeys(sampled, max(3, (3 * lot_size + 999) // 1000))
        sizes |= dict.fromkeys(_BENCH_CHECKS, _BENCH_SAMPLE)
        return {check: min(size, lot_size) for check, size in sizes.items() if check in checks}

    def ambient_limits(self, checks: Collection[str]) -> tuple[Limit, ...]:
        return (_TEMPERATURE, _HUMIDITY) if "length" in checks else ()

    def rested_at(self, made: datetime | date, fibre: Fibre | None) -> datetime:
        return rested_after(made, hours=8)

    def run_in_scheme(self, size: int, checks: tuple[str, ...], inspector: Inspector) -> Scheme:
        self.check_lot_size(size)
        return PeriodicSample(size, checks, _BENCH_SAMPLE)

    @property
    def periodic_test(self) -> PeriodicTest:
        family = joined(" ", (self._section_name, term(STANDARD)))
        return PeriodicTest(family, "belt-run-in", _BENCH_CHECKS, _BENCH_SAMPLE)

    @property
    def _ordered_as(self) -> str:
        words = (self._size, self.belt_class, self.farm and "ПСх", self.cold and "ХЛ")
        return " ".join(("Ремень", *(word for word in words if isinstance(word, str)), STANDARD_RU))

    @property
    def _size(self) -> str:
        return f"{self._section_name}-{plain(self.named_mm)}{' вн' if self.by_inside else ''}"

    @property
    def _section_name(self) -> str:
        older = self._sizes["gost_name"]
        return older if self.section in ("A", "40x20") else f"{self.section}({older})"

    @property
    def _is_measured(self) -> bool:
        return self.length_mm > (self._sizes.optional("unmeasured_upto_mm") or 0)

    @cached_property
    def _band(self) -> Row:
        if not (beside := bands_beside(TABLES.rows("length-bands"), self.length_mm)):
            raise not_covered(self.length_mm, STANDARD)
        others = Qualifiers(moulded=self.qualifiers.moulded)
        return chosen_band(beside, self.qualifiers.band, qualified(self._ordered_as, others))

    @property
    def _sizes(self) -> Row:
        return TABLES.get("sections", section=self.section)

    @property
    def _measuring(self) -> Row:
        return TABLES.get("measuring", section=self.section)
