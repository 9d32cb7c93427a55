"""What a spring has to do, and the room that it has (14.1)."""

from dataclasses import dataclass

from acceptance.calculation import require_within
from acceptance.errors import BadInput
from acceptance.wording import _


@dataclass(frozen=True)
class SpringTask:
    p2_n: float
    """The working force."""
    stroke_mm: float
    p1_n: float | None = None
    """The preload, at the other end of the stroke."""
    height_mm: float | None = None
    """At the working force. For an extension spring, the length inside the hooks."""
    outer_mm: float | None = None
    """A tentative outside diameter."""
    bore_mm: float | None = None
    rod_mm: float | None = None
    max_height_mm: float | None = None
    """Anywhere in the stroke."""
    cycles: int | None = None
    """None is a static load."""
    speed_m_s: float | None = None
    extension: bool = False
    version: int | None = None
    """Of an extension spring's hooks."""

    def __post_init__(self) -> None:
        require_within(_("The working force"), self.p2_n, 0.001, 1e6, "N")
        require_within(_("The preload"), self.p1_n, 0, 1e6, "N")
        require_within(_("The stroke"), self.stroke_mm, 0.001, 10_000, "mm")
        for height_mm in (self.height_mm, self.max_height_mm):
            require_within(_("A height"), height_mm, 0.1, 10_000, "mm")
        for diameter_mm in (self.outer_mm, self.bore_mm, self.rod_mm):
            require_within(_("A diameter"), diameter_mm, 0.1, 10_000, "mm")
        require_within(_("The number of cycles"), self.cycles, 1, 1e12)
        require_within(_("The speed"), self.speed_m_s, 0.0001, 1000, "m/s")
        require_within(_("The version"), self.version, 1, 2)
        if (self.p1_n is None) == (self.height_mm is None):
            raise BadInput(
                _("Give either the preload or the working height: each fixes the coils.")
            )
        if self.p1_n is not None and self.p1_n >= self.p2_n:
            raise BadInput(_("The preload must be less than the working force."))
        if self.rod_mm and self.bore_mm and self.rod_mm >= self.bore_mm:
            raise BadInput(_("The rod must be smaller than the bore."))
        if self.version and not self.extension:
            raise BadInput(_("Only an extension spring has versions."))
        if self.speed_m_s and self.extension:
            raise BadInput(_("Only a compression spring is checked for coil clash by its speed."))
