from dataclasses import dataclass

from acceptance.limits import Limit
from acceptance.units import YES_NO
from acceptance.wording import _, title


@dataclass(frozen=True)
class FurtherCheck:
    """A limit that is checked on top of a procedure's own, as a rule by hand or by eye."""

    name: str
    usual: bool = True
    """Otherwise it is made only when it is named, so that nobody meets a new prompt unasked."""
    question: str | None = None
    sample: int | None = None
    """How many parts of a lot get it. By default, all."""
    tool: str | None = None
    """Whose calibration gives a typed value its uncertainty."""
    inside: bool = False
    """Whether it is a bore, in which a gauge opens when it is taken out."""
    loaded: bool = False
    """Whether it is made while the part is under its load."""

    def question_for(self, limit: Limit) -> str:
        if limit.unit == YES_NO:
            return self.question or _("{name}: does the part conform?", name=title(limit.name))
        return self.question or _("Measure this: {name}.", name=title(limit.name).lower())
