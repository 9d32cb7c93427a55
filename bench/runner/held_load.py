"""What a person is told of a load that a stop has left on the part."""

from acceptance.wording import _
from bench.station.station import Station


def held_load(force_n: float, station: Station, by_hand: bool) -> str:
    if by_hand:
        return _(
            "The part is still under a load of {force:.4g} N. Turn the stand back.", force=force_n
        )
    if station.axis is None:
        return _(
            "The part is still under a load of {force:.4g} N. Take the weight off.", force=force_n
        )
    return _(
        "The part is still under a load of {force:.4g} N. Release it before reaching in.",
        force=force_n,
    )
