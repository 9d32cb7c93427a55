"""A long test's progress in words."""

from acceptance.units import NEWTONS_PER_KGF, quantity
from acceptance.wording import _
from bench.records.entries import Interruption
from procedures.progress import Progress


def progress_texts(progress: Progress, in_kgf: bool = False) -> list[str]:
    done, total, figures = progress.done, progress.total, progress.figures
    if progress.unit == "h":
        texts = [_("{done:.2f} of {total:g} h", done=done, total=total)]
    else:
        texts = [_("{done:.0f} of {total:.0f} cycles", done=done, total=total)]
    if progress.left_s is not None:
        hours, minutes = divmod(round(progress.left_s / 60), 60)
        texts.append(_("{hours} h {minutes} min left", hours=hours, minutes=minutes))
    if "speed_rpm" in figures:
        texts.append(quantity(figures["speed_rpm"], "rpm", ".0f"))
    if "force_n" in figures:
        texts.append(force_text(figures["force_n"], in_kgf))
    if "stretch_percent" in figures:
        texts.append(_("stretch {percent:z.2f} %", percent=figures["stretch_percent"]))
    if "projected_percent" in figures:
        texts.append(_("heading for {percent:.1f} %", percent=figures["projected_percent"]))
    if "loss_percent" in figures:
        texts.append(_("loss of force {percent:z.1f} %", percent=figures["loss_percent"]))
    return texts


def force_text(force_n: float, in_kgf: bool) -> str:
    if in_kgf:
        return quantity(force_n / float(NEWTONS_PER_KGF), "kgf", ".4g")
    return quantity(force_n, "N", ".4g")


def interruption_text(interruption: Interruption) -> str:
    return _(
        "Interrupted from {began} to {resumed}: {cause}",
        began=f"{interruption.began_at.astimezone():%Y-%m-%d %H:%M:%S}",
        resumed=f"{interruption.resumed_at.astimezone():%Y-%m-%d %H:%M:%S}",
        cause=interruption.cause,
    )
