"""The standard's rules for a lot (3.1 to 3.3) and for its rest before measuring (4.2)."""

from collections.abc import Collection
from datetime import date, datetime, time, timedelta
from enum import StrEnum

from acceptance.errors import BadInput
from acceptance.wording import _

_LARGEST_LOT = 1000


class Fibre(StrEnum):
    SYNTHETIC = "synthetic"
    ARTIFICIAL = "artificial"


def check_lot_size(lot_size: int) -> None:
    if lot_size > _LARGEST_LOT:
        raise BadInput(
            _("A lot has at most 1000 belts (3.1), not {size}. Split it.", size=lot_size)
        )


def sample_sizes(lot_size: int, checks: Collection[str]) -> dict[str, int]:
    """Table 9: corner radii on 3 % of the lot and at least three belts; all else on every belt."""
    if "corner_radii" not in checks:
        return {}
    three_percent = (3 * lot_size + 99) // 100
    return {"corner_radii": min(lot_size, max(3, three_percent))}


def rested_at(made: datetime | date, fibre: Fibre | None) -> datetime:
    """When belts may first be measured.

    What is not known is taken at its worst: the end of the day, and the slower fibre.
    A time with no zone is local.
    """
    if not isinstance(made, datetime):
        made = datetime.combine(made + timedelta(days=1), time())
    return made.astimezone() + timedelta(hours=8 if fibre is Fibre.ARTIFICIAL else 12)
