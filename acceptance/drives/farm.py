"""The number of belts and their tension by GOST 10286-75 (appendices 3 and 4)."""

import math

from acceptance.calculation import Calculation, resting_on
from acceptance.drives.drive import Drive, Load
from acceptance.drives.geometry import Geometry
from acceptance.drives.rating import Rated, Rating, rated_pulleys
from acceptance.drives.standards import FARM, Figure, Standard, interpolated, rows_for_pulley
from acceptance.drives.tension import add_tension_check
from acceptance.units import NEWTONS_PER_KGF
from acceptance.wording import _

_clause = Standard.FARM.clause
_TENSION = "appendix 4, item 6"
_SYNTHETIC_GAIN = 1.1
_FULL_WRAP_DEG = 180
_WIDE_BELT_KGF = (130, 160)
"""On both strands of a 40×20 belt."""


def advised_sections(power_kw: float, speed_m_s: float) -> tuple[str, ...]:
    """Table 9. A value on a boundary is offered the sections of both ranges."""
    cells = [
        row["sections"]
        for row in FARM.rows("advice")
        if float(row["from_kw"]) <= power_kw <= float(row["to_kw"] or math.inf)
        and float(row["from_m_s"]) <= speed_m_s <= float(row["to_m_s"] or math.inf)
    ]
    return tuple(dict.fromkeys(" ".join(cells).split()))


def add_farm_power(sheet: Calculation, drive: Drive, load: Load, geometry: Geometry) -> int:
    """Gives the number of belts, or 0 if it cannot be found."""
    advised = advised_sections(load.power_kw, drive.speed_m_s)
    source = FARM.rows("advice")[0].source()
    sheet.add("advised_sections", _("Sections to consider"), advised, "", source)
    if drive.section not in advised:
        sheet.warnings.append(_("Table 9 does not advise this section at this power and speed."))
    duty = _add_duty_factor(sheet, drive, load)
    pulleys = rated_pulleys(drive, load, geometry)
    ratings = [found for each in pulleys if (found := _add_rating(sheet, drive, load, each, duty))]
    source = _clause("appendix 3, item 5", "read")
    if len(ratings) < len(pulleys):
        sheet.add("belts", _("Number of belts"), None, "", source, holds=False)
        return 0
    sources = [rating.source for rating in ratings]
    belts = math.ceil(round(max(rating.belts for rating in ratings), 9))
    working = "≥ N/N1 = " + "; ".join(f"{rating.belts:.3f}" for rating in ratings)
    sheet.add("belts", _("Number of belts"), belts, "", resting_on(source, *sources), working)
    pull_kgf = max(rating.pull for rating in ratings) / belts
    pull = Figure(pull_kgf, resting_on(_clause(_TENSION), *sources))
    _add_tension(sheet, drive, load, geometry, pull)
    return belts


def _add_rating(
    sheet: Calculation, drive: Drive, load: Load, pulley: Rated, duty: float
) -> Rating | None:
    nominal, wrap = (
        _add_nominal_power(sheet, drive, load, pulley),
        _add_wrap_factor(sheet, load, pulley),
    )
    if nominal is None or wrap is None:
        return None
    belt_kw = nominal.value * wrap.value / duty
    source = resting_on(_clause("appendix 3, item 1"), nominal.source)
    key, text = pulley.named("belt_power_kw", _("Power per belt"))
    sheet.figure(key, text, belt_kw, "kW", source, "N0·K1/K2")
    pull_kgf = 85 * pulley.power_kw * duty / (drive.speed_m_s * wrap.value)
    return Rating(pulley.power_kw / belt_kw, pull_kgf, source)


def _add_nominal_power(
    sheet: Calculation, drive: Drive, load: Load, pulley: Rated
) -> Figure | None:
    rows = rows_for_pulley(FARM, "power", drive.section or "", pulley.diameter_mm)
    key, text = pulley.named("n0_kw", _("Nominal power N0"))
    if load.n0_kw and not pulley.rechecked:
        return _add_given(sheet, key, text, load.n0_kw, "kW")
    found = interpolated(rows, "speed_m_s", "power_kw", drive.speed_m_s)
    if found is None:
        sheet.figure(key, text, None, "kW", _clause("appendix 3, tables 1 to 6", "missing"))
        sheet.warnings.append(
            _(
                "The power tables do not rate a pulley of {size:g} mm at {speed:.3g} m/s here, and "
                "are not extrapolated.",
                size=pulley.diameter_mm,
                speed=drive.speed_m_s,
            )
        )
        return None
    working = _("at {size} mm", size=rows[0]["pulley_mm"])
    if load.synthetic:
        found = found._replace(value=found.value * _SYNTHETIC_GAIN)
        working = _("at {size} mm, with 10 % for synthetic fibre", size=rows[0]["pulley_mm"])
    sheet.figure(key, text, found.value, "kW", found.source, working)
    return found


def _add_given(sheet: Calculation, key: str, text: str, value: float, unit: str = "") -> Figure:
    sheet.figure(key, text, value, unit, Standard.FARM.given)
    return Figure(value, Standard.FARM.given)


def _add_wrap_factor(sheet: Calculation, load: Load, pulley: Rated) -> Figure | None:
    """Wrap beyond the end of the table earns nothing."""
    rows, wrap_deg = FARM.rows("wrap-factors"), pulley.wrap.value
    key, text = pulley.named("wrap_factor", _("Wrap factor K1"))
    if load.wrap_factor and not pulley.rechecked:
        return _add_given(sheet, key, text, load.wrap_factor)
    found = interpolated(rows, "wrap_deg", "factor", min(wrap_deg, _FULL_WRAP_DEG))
    working = _("as for 180°") if wrap_deg > _FULL_WRAP_DEG else ""
    sheet.figure(key, text, found.value if found else None, "", rows[0].source(), working)
    return found


def _add_duty_factor(sheet: Calculation, drive: Drive, load: Load) -> float:
    if load.duty_factor:
        return _add_given(sheet, "duty_factor", _("Duty factor K2"), load.duty_factor).value
    percent = load.overload_percent or 0
    found = interpolated(FARM.rows("overload-factors"), "overload_percent", "factor", percent)
    assert found  # A load keeps within the table.
    duty, working = found.value, _("{percent:g} % overload", percent=percent)
    if drive.third and drive.third.idler:
        strand = "tight" if drive.third.tight_strand else "slack"
        added = float(FARM.get("idlers", strand=strand, side=drive.third.idler)["added"])
        duty += added
        working = _(
            "{percent:g} % overload, and {added:g} for the idler", percent=percent, added=added
        )
    sheet.figure("duty_factor", _("Duty factor K2"), duty, "", found.source, working)
    return duty


def _add_tension(
    sheet: Calculation, drive: Drive, load: Load, geometry: Geometry, pull: Figure
) -> None:
    text = _("Pre-tension of one strand")
    if row := FARM.find("tension", section=drive.section or ""):
        tension_kgf, working = pull.value, "85·N·K2/(z·v·K1)"
        if not load.automatic:
            tension_kgf += float(row["mass_kgf_s2_m2"]) * drive.speed_m_s**2
            working += f" + {row['mass_kgf_s2_m2']}·v²"
        source = pull.source
    else:
        tension_kgf, working = sum(_WIDE_BELT_KGF) / 4, "2·S0 = {} … {}".format(*_WIDE_BELT_KGF)
        source = _clause(_TENSION, "read")
    tension_n = tension_kgf * float(NEWTONS_PER_KGF)
    sheet.figure("pretension_kgf", text, tension_kgf, "kgf", source, working)
    sheet.figure("pretension_n", text, tension_n, "N", source)
    add_tension_check(sheet, drive, geometry, Figure(tension_n, source))
