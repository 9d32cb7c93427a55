from dataclasses import dataclass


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
