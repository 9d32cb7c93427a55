"""The number of belts and their tension by GOST 1284.3-96 (3.1, 3.2, 3.5 and 3.6)."""

from itertools import count

from acceptance.calculation import Calculation, resting_on
from acceptance.drives.drive import Drive, Layout, Load
from acceptance.drives.geometry import Geometry, is_made
from acceptance.drives.nominal_power import ESTIMATE, nominal_powers
from acceptance.drives.rating import Rated, Rating, rated_pulleys
from acceptance.drives.standards import GENERAL, Figure, Standard, interpolated, sections_of
from acceptance.drives.tension import add_tension_check
from acceptance.errors import BadInput
from acceptance.tables import Row
from acceptance.wording import _

_clause = Standard.GENERAL.clause
_GIVEN = Standard.GENERAL.given
_Z_UP_TO_KW, _EO_ABOVE_KW = 2, 200
_OUTSIDE_IDLER_RATIO = 1.35
_IDLER_PENALTY = 0.1


def add_general_power(sheet: Calculation, drive: Drive, load: Load, geometry: Geometry) -> int:
    """Gives the number of belts, or 0 if it cannot be found."""
    if drive.layout is not Layout.OPEN:
        raise BadInput(_("GOST 1284.3-96 rates only open drives. Choose the standard 10286-75."))
    _add_advice(sheet, drive, load, geometry.length_mm)
    if drive.section is None:
        sheet.warnings.append(_("Give the section and the service factor to size the drive."))
        return 0
    if load.service_factor is None:
        raise BadInput(
            _("Give the service factor: qcbench lacks tables 1 and 2 of GOST 1284.3-96.")
        )
    penalty = _idler_penalty(sheet, drive)
    service = load.service_factor + penalty
    working = f"{load.service_factor:g} + {penalty:g}" if penalty else ""
    sheet.figure("service_factor", _("Service factor Cp"), service, "", _GIVEN, working)
    design_kw, source = load.power_kw * service, _clause("formula 1")
    sheet.figure("design_power_kw", _("Design power"), design_kw, "kW", source, "Pnom·Cp")

    pulleys = rated_pulleys(drive, load, geometry)
    ratings = _add_ratings(sheet, drive, load, pulleys, geometry.length_mm)
    source = resting_on(_clause("formula 15", "recalled"), *(each.source for each in ratings))
    if len(ratings) < len(pulleys):
        sheet.add("belts", _("Number of belts"), None, "", source, holds=False)
        return 0
    needed = round(service * max(rating.belts for rating in ratings), 9)
    belts = next(n for n in count(max(1, int(needed))) if n * _set_factor(load, n).value >= needed)
    set_factor = _add_set_factor(sheet, load, belts)
    for pulley, rating in zip(pulleys, ratings, strict=True):
        key, text = pulley.named("belt_power_kw", _("Power per belt"))
        belt_kw = pulley.power_kw / rating.belts * set_factor
        sheet.figure(key, text, belt_kw, "kW", source, "P0·Cα·CL·Ck")
    working = "≥ " + "; ".join(f"{service * each.belts / set_factor:.3f}" for each in ratings)
    sheet.add("belts", _("Number of belts"), belts, "", source, working)

    one_shift = (load.one_shift_factor or load.service_factor) + penalty
    if load.one_shift_factor is None:
        sheet.notes.append(_("Formula 16 takes the one-shift Cp. The given one stands for it."))
    pull_n = one_shift * max(rating.pull for rating in ratings) / belts
    source = resting_on(_clause("formula 16", "recalled"), source)
    _add_tension(sheet, drive, load, geometry, Figure(pull_n, source))
    return belts


def _add_ratings(
    sheet: Calculation, drive: Drive, load: Load, pulleys: list[Rated], length_mm: float
) -> list[Rating]:
    """Of each pulley that the tables cover, before the service factor and the set factor."""
    rows = [row for row in GENERAL.rows("length-factors") if row["section"] == drive.section]
    length = interpolated(rows, "length_mm", "factor", length_mm)
    if load.length_factor:
        length = Figure(load.length_factor, _GIVEN)
    _add_factor(sheet, "length_factor", _("Length factor CL"), length, "table 19")
    nominals, ratings = nominal_powers(drive, load, pulleys), []
    if any(nominal.source == ESTIMATE for nominal in nominals):
        sheet.warnings.append(
            _(
                "P0 is an estimate from a second-hand copy of the superseded 1980 edition, and may "
                "be high. Give P0 from tables 5 to 17 before relying on this drive."
            )
        )
    for pulley, nominal in zip(pulleys, nominals, strict=True):
        key, text = pulley.named("p0_kw", _("Nominal power P0"))
        sheet.figure(key, text, nominal.value, "kW", nominal.source)
        wrap = interpolated(GENERAL.rows("wrap-factors"), "wrap_deg", "factor", pulley.wrap.value)
        if load.wrap_factor and not pulley.rechecked:
            wrap = Figure(load.wrap_factor, _GIVEN)
        _add_factor(sheet, *pulley.named("wrap_factor", _("Wrap factor Cα")), wrap, "table 18")
        if wrap and length:
            belts = pulley.power_kw / (nominal.value * wrap.value * length.value)
            pull_n = 500 * (2.5 - wrap.value) * pulley.power_kw / (wrap.value * drive.speed_m_s)
            source = resting_on(nominal.source, wrap.source, length.source)
            ratings.append(Rating(belts, pull_n, source))
    return ratings


def _add_advice(sheet: Calculation, drive: Drive, load: Load, length_mm: float) -> None:
    design_kw = load.power_kw * (load.service_factor or 1)
    barred = {"Z": design_kw > _Z_UP_TO_KW, "EO": design_kw <= _EO_ABOVE_KW, "40x20": True}
    allowed = [section for section in sections_of(Standard.GENERAL) if not barred.get(section)]
    possible = tuple(section for section in allowed if is_made(section, length_mm))
    working = _("by power and length")
    sheet.add("advised_sections", _("Sections to consider"), possible, "", _clause("3.1"), working)
    sheet.notes.append(_("qcbench lacks figure 1, which chooses among sections A to E."))
    if drive.section in ("Z", "EO") and barred[drive.section]:
        sheet.warnings.append(_("Section Z is used up to 2 kW, and EO above 200 kW."))


def _idler_penalty(sheet: Calculation, drive: Drive) -> float:
    third = drive.third
    if third is None or third.idler is None:
        return 0.0
    if third.tight_strand:
        sheet.warnings.append(_("Clause 3.4 puts an idler on the slack strand."))
    least_mm = drive.small_mm * (_OUTSIDE_IDLER_RATIO if third.idler == "outside" else 1)
    if third.diameter_mm >= round(least_mm, 9):
        return 0.0
    sheet.warnings.append(
        _("The idler is smaller than {least:.4g} mm, so clause 3.4 adds 0.1 to Cp.", least=least_mm)
    )
    return _IDLER_PENALTY


def _add_factor(sheet: Calculation, key: str, text: str, found: Figure | None, table: str) -> None:
    if found:
        sheet.figure(key, text, found.value, "", found.source)
        return
    sheet.figure(key, text, None, "", _clause(table, "missing"))
    sheet.warnings.append(
        _("{factor} is not tabulated for this drive, and is not extrapolated.", factor=text)
        + " "
        + _("Type it in.")
    )


def _set_factor(load: Load, belts: int) -> Figure:
    """The table gives a range and no rule, so its lower end is taken. It has no single belt."""
    if belts == 1:
        return Figure(1.0, _clause("table 20", "derived"))
    if load.set_factor:
        return Figure(load.set_factor, _GIVEN)
    row = _set_row(belts)
    return Figure(float(row["least"]), row.source())


def _set_row(belts: int) -> Row:
    rows = GENERAL.rows("set-factors")
    return next(row for row in rows if belts <= int(row["most_belts"] or belts))


def _add_set_factor(sheet: Calculation, load: Load, belts: int) -> float:
    factor, source = _set_factor(load, belts)
    sheet.figure("set_factor", _("Set factor Ck"), factor, "", source)
    if belts > 1 and factor > (most := float(_set_row(belts)["greatest"])):
        sheet.warnings.append(
            _("Table 20 allows a set factor of at most {most:g} for this set.", most=most)
        )
    return factor


def _add_tension(
    sheet: Calculation, drive: Drive, load: Load, geometry: Geometry, pull: Figure
) -> None:
    text, working = _("Pre-tension of one strand"), "500·(2.5 − Cα)·Pnom·Cp/(Cα·v·K)"
    tension_n = pull.value
    if not load.automatic:
        mass = load.mass_kg_m or GENERAL.get("sections", section=drive.section or "")["mass_kg_m"]
        if not mass:
            sheet.figure("pretension_n", text, None, "N", pull.source, f"{pull.value:.4g} + m·v²")
            sheet.warnings.append(_("qcbench lacks this section's mass per metre."))
            return
        tension_n, working = tension_n + float(mass) * drive.speed_m_s**2, f"{working} + {mass}·v²"
    sheet.figure("pretension_n", text, tension_n, "N", pull.source, working)
    add_tension_check(sheet, drive, geometry, Figure(tension_n, pull.source))
