"""Statistical studies on the screen."""

from collections.abc import Sequence

from acceptance.statistics.capability import Capability
from acceptance.statistics.control import Point
from acceptance.statistics.gauge import GaugeStudy
from acceptance.statistics.yields import Yield
from acceptance.units import quantity
from acceptance.wording import _, as_text, joined
from bench.cli.screen import say, table
from bench.reporting.charts.scales import figure
from bench.reporting.charts.studies import control_titles, source_title
from bench.reporting.figures import title

_MOST_SIGNALS = 20


def show_capability(study: Capability, heading: str) -> None:
    control = study.control
    step = control.sigma / 1000
    say(heading, style="bold")
    figures = [figure(value, step) for value in (control.mean, control.sigma, study.sigma_overall)]
    indices = [_cell(index, ".2f") for index in (study.cp, study.cpk, study.pp, study.ppk)]
    headings = (_("Count"), _("Mean"), _("Sigma within"), _("Sigma overall"))
    table((*headings, "Cp", "Cpk", "Pp", "Ppk"), [(str(len(study.values)), *figures, *indices)])
    charts = dict(zip(control_titles(control), (control.location, control.spread), strict=True))
    lines = [
        (name, *(figure(line, step) for line in (p[0].lower, p[0].centre, p[0].upper)))
        for name, p in charts.items()
    ]
    table((_("Chart"), _("LCL"), _("CL"), _("UCL")), lines)
    if len({point.upper for point in control.location}) > 1:
        say(_("Subgroups differ in size, and so do their limits. These are the first one's."))
    _show_signals([(name, point) for name, points in charts.items() for point in points], step)
    say(*study.notes)


def _show_signals(points: Sequence[tuple[str, Point]], step: float) -> None:
    rows = [
        (name, point.label, figure(point.value, step), joined("; ", (r.text for r in point.rules)))
        for name, point in points
        if point.rules
    ]
    if not rows:
        say(_("No run rule is broken."))
        return
    table((_("Chart"), _("Point"), _("Value"), _("Signal")), rows[:_MOST_SIGNALS])
    if len(rows) > _MOST_SIGNALS:
        say(_("More signals, which --json lists: {count}.", count=len(rows) - _MOST_SIGNALS))


def show_gauge(study: GaugeStudy, tolerance: float | None) -> None:
    layout = _(
        "Parts: {parts}. Operators: {operators}. Readings of each by each: {repeats}.",
        parts=study.parts,
        operators=study.operators,
        repeats=study.repeats,
    )
    say(layout, style="bold")
    effects = [
        (
            *(source_title(each.name), str(each.freedom)),
            *(_cell(each.squares, ".5g"), _cell(each.mean_square, ".5g")),
            *(_cell(each.f, ".3f"), _cell(each.p, ".3f")),
        )
        for each in study.effects
    ]
    table((_("Source of variation"), "DF", "SS", "MS", "F", "p"), effects)
    if study.pooled and study.interaction_p is not None:
        say(_("The interaction (p = {p:.3f}) is pooled with repeatability.", p=study.interaction_p))
    sigmas = [
        (source_title(source), _cell(sigma, ".6g"), _cell(study.percent(source), ".2f"))
        for source, sigma in study.sigmas.items()
    ]
    table((_("Source of variation"), _("Sigma"), _("Study variation, %")), sigmas)
    if tolerance:
        say(_("The gauge takes {share:.1f} % of the tolerance.", share=study.percent_of(tolerance)))
    say(_("Distinct categories: {count}.", count=study.ndc), _rating(study.percent()))


def _rating(percent: float) -> str:
    if percent < 10:
        return _("Under 10 % of the study's variation is customarily acceptable.")
    if percent <= 30:
        return _("From 10 to 30 % of the study's variation is customarily marginal.")
    return _("Over 30 % of the study's variation is customarily unacceptable.")


def show_yield(study: Yield) -> None:
    counts = (study.tested, study.passed, study.failed, study.undecided)
    table(
        (_("Tested"), _("Passed"), _("Rejects"), _("Undecided"), _("First-pass yield")),
        [(*map(str, counts), _cell(study.percent, ".2f") + " %")],
    )
    causes = [
        (
            title(c.name),
            str(c.failures),
            quantity(c.percent, "%", ".1f"),
            quantity(c.cumulative_percent, "%", ".1f"),
        )
        for c in study.pareto
    ]
    if causes:
        table((_("Characteristic"), _("Failures"), _("Share"), _("Cumulative")), causes)


def _cell(value: float | None, style: str) -> str:
    return "—" if value is None else as_text(value, style)
