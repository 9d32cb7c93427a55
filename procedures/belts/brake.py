"""The power that a belt transmits on the bench, which is a condition of its test."""

from decimal import Decimal

from acceptance import Limit, Verdict
from acceptance.wording import _
from procedures.belts.running import Logbook, Running
from procedures.rig import BenchFault
from procedures.run import Findings, Run

_SHOWN_H = 1 / 60
"""Nothing may turn while a prompt waits, so a display is read in a short run and typed after."""
_TRIES = 5


def set_brake(run: Run, running: Running, power: Limit) -> None:
    """Has it set until its display is in tolerance. Runs at another power are not counted."""
    book: Logbook = run.memory
    for _try in range(_TRIES):
        counted = book.counted_s, book.force_n_s, book.rpm_s
        text = _("Set the brake for {power:g} kW, and stand clear.", power=power.target)
        run.operator.do("set_brake", text, power.target)
        if running.reads_power:
            return
        shown_kw = read_brake(run, running, power)
        if shown_kw is None or power.judge(shown_kw).verdict is Verdict.PASS:
            book.typed_kw += [] if shown_kw is None else [shown_kw]
            return
        book.uncounted_s += book.counted_s - counted[0]
        book.counted_s, book.force_n_s, book.rpm_s = counted
        run.note(_("{power} kW is outside the tolerance.", power=shown_kw))
    raise BenchFault(_("The brake does not give the power that the test needs."))


def read_brake(run: Run, running: Running, power: Limit) -> Decimal | None:
    """None if the belt went slack meanwhile."""
    book: Logbook = run.memory
    run.operator.do("watch_brake", _("The belt will run for a minute. Read the brake's display."))
    running.until(book.counted_h + _SHOWN_H)
    if book.went_slack:
        return None
    question = _("Type the power that the brake showed, in kW:")
    return run.operator.number("brake_power", question, 0, 10 * power.target)


def report_power(book: Logbook, findings: Findings, power: Limit) -> None:
    """The mean of the drive's readings, or the worst of those that were typed."""
    if book.typed_kw:
        findings.attributes["power_from"] = _("brake, typed")
        findings.values[power.name] = max(
            book.typed_kw, key=lambda kw: abs(float(kw) - power.target)
        )
    elif book.power_kw_s:
        findings.attributes["power_from"] = _("drive")
        findings.values[power.name] = book.power_kw_s / book.counted_s
        findings.notes.append(_("The drive's power includes the losses of its motor."))
