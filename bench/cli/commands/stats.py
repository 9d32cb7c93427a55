from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from acceptance import BadInput
from acceptance.statistics.gauge import POOL_ABOVE, gauge_study
from acceptance.statistics.yields import first_pass_yield
from acceptance.wording import _
from bench.cli.language import language
from bench.cli.options import data_option, number_option, together
from bench.cli.options.filters import filter_options, query_of
from bench.cli.options.tables import TableCommand, table_options
from bench.cli.reply import json_option, print_json
from bench.cli.screen import say
from bench.cli.views.studies import show_capability, show_gauge, show_yield
from bench.files.tables import Dialect, Table, open_table, receipt_of
from bench.files.tables.turning import with_parts_down
from bench.records.store import Records
from bench.reporting.charts import Chart
from bench.reporting.charts.pictures import write_picture
from bench.reporting.charts.studies import capability_charts, gauge_chart, pareto_chart
from bench.reporting.documents import Document
from bench.reporting.statistics.columns import USUAL
from bench.reporting.statistics.documents import capability_document, gauge_document, yield_document
from bench.reporting.statistics.stored import stored_attempts, stored_series, stored_trials
from bench.reporting.statistics.tables import Readings
from bench.reporting.statistics.trials import trials_in

_study_options = together(
    click.argument("file", type=click.Path(path_type=Path), required=False),
    click.option(
        "--out", type=click.Path(path_type=Path), metavar="FILE", help="Draw to .png, .svg or .pdf."
    ),
    filter_options,
    data_option,
    json_option,
    table_options,
)
_value_option = click.option(
    "--value",
    "values",
    multiple=True,
    metavar="NAME",
    help="A column of FILE, again for each further one; or a characteristic of stored results.",
)


class _Study:
    """Where a study's data come from, and where its outcome goes."""

    def __init__(
        self,
        file: Path | None,
        out: Path | None,
        data: str | None,
        as_json: bool,
        dialect: Dialect,
        **filters: Any,
    ) -> None:
        if file and any(value is not None for value in filters.values()):
            raise BadInput(_("Filters pick out stored results. With a file, leave them out."))
        self.query = query_of(data, **filters)
        self.as_json = as_json
        self._file, self._out, self._data, self._dialect = file, out, data, dialect
        self._simulated = bool(self.query.simulated)
        self._table: Table | None = None
        if not file and dialect != Dialect():
            raise BadInput(_("Name the file that is to be read in this way."))

    def readings(self, values: Sequence[str], *labels: str | None) -> Readings | None:
        if self._file is None:
            return None
        table = open_table(self._file, self._dialect, [*values, *filter(None, labels)])
        self._table = with_parts_down(table, values)
        readings = Readings(self._table)
        self._simulated = readings.simulated
        return readings

    def records(self) -> Records:
        return click.get_current_context().with_resource(Records(self._data))

    def conclude(
        self, document: Document, charts: Sequence[Chart], show: Callable[[], None]
    ) -> None:
        receipt = receipt_of(self._table) if self._table else None
        read = receipt.notes if receipt else ()
        if self._out:
            marked = [replace(chart, simulated=self._simulated) for chart in charts]
            write_picture(marked, self._out, language())
        if self.as_json:
            notes = [*document.get("notes", ()), *read]
            more = {
                "simulated": self._simulated,
                "notes": notes,
                "read": receipt and receipt.document,
            }
            print_json(document | more)
            return
        show()
        say(*read)
        if self._simulated:
            say(_("SIMULATED"), style="bold")
        if self._out:
            say(_("The picture is in {file}.", file=self._out))


def _one(values: Sequence[str]) -> str | None:
    if len(set(values)) > 1:
        raise BadInput(_("{option} is given twice. Give it once.", option="--value"))
    return next(iter(values), None)


@click.group("stats")
def command() -> None:
    """Study a process or a gauge, from a table or from stored results.

    \b
    Example:
      qcbench stats capability --lot 2026-117 --out charts.png
    """


@command.command("capability", cls=TableCommand)
@_value_option
@click.option(
    "--subgroup", metavar="NAME", help="A column of FILE; or lot, day, operator or station."
)
@click.option(
    "--subgroup-size", "size", type=click.IntRange(min=1), metavar="N", help="Or so many in a row."
)
@number_option("--lower", help="The lower limit. Stored results have their own.")
@number_option("--upper", help="The upper limit.")
@click.option(
    "--baseline",
    type=click.IntRange(min=1),
    metavar="N",
    help="Take the control limits and the indices from the first N subgroups only.",
)
@_study_options
def capability(
    values: tuple[str, ...],
    subgroup: str | None,
    size: int | None,
    lower: float | None,
    upper: float | None,
    baseline: int | None,
    **shared: Any,
) -> None:
    """Cp, Cpk, Pp and Ppk, with control charts and run rules.

    \b
    Examples:
      qcbench stats capability rings.csv --value bore --subgroup hour --lower 73.95 --upper 74.05
      qcbench stats capability --part "C-2500 T" --subgroup-size 5 --out charts.png
    """
    if subgroup and size:
        raise BadInput(_("Give either --subgroup or --subgroup-size, not both."))
    study = _Study(**shared)
    if readings := study.readings(values, subgroup, *(() if values else USUAL)):
        series = readings.series(values, subgroup, size)
    else:
        series = stored_series(study.records(), study.query, _one(values), subgroup, size or 1)
    found = series.capability(lower, upper, baseline)
    charts = capability_charts(found, series)
    study.conclude(
        capability_document(found), charts, lambda: show_capability(found, series.quantity)
    )


@command.command("gauge-rr", cls=TableCommand)
@_value_option
@click.option("--part-column", metavar="NAME", help="If it has no usual heading.")
@click.option("--operator-column", metavar="NAME", help="Likewise; or none.")
@number_option("--tolerance", help="Its width, to set the gauge's spread against.")
@number_option(
    "--alpha",
    default=POOL_ABOVE,
    show_default=True,
    help="Pool an interaction whose p-value is above this.",
)
@_study_options
def gauge_rr(
    values: tuple[str, ...],
    part_column: str | None,
    operator_column: str | None,
    tolerance: float | None,
    alpha: float,
    **shared: Any,
) -> None:
    """A gauge's repeatability and reproducibility, by ANOVA.

    \b
    Examples:
      qcbench stats gauge-rr study.csv --tolerance 0.1
      qcbench stats gauge-rr --lot RR-1
    """
    if not 0 <= alpha <= 1:
        raise BadInput(_("--alpha must be from 0 to 1."))
    if tolerance is not None and tolerance <= 0:
        raise BadInput(_("--tolerance must be above zero."))
    study = _Study(**shared)
    if readings := study.readings(values, part_column, operator_column, *USUAL):
        trials = trials_in(readings, part_column, operator_column, values)
    else:
        trials, stored_tolerance = stored_trials(study.records(), study.query, _one(values))
        tolerance = tolerance or stored_tolerance
    found = gauge_study(trials, alpha)
    study.conclude(
        gauge_document(found, tolerance), [gauge_chart(found)], lambda: show_gauge(found, tolerance)
    )


@command.command("yield", cls=TableCommand)
@_study_options
def first_pass(**shared: Any) -> None:
    """First-pass yield, and a Pareto of failures.

    \b
    Example:
      qcbench stats yield --since 2026-03-01 --out pareto.png
    """
    study = _Study(**shared)
    if readings := study.readings((), "serial", "verdict", "failed"):
        found = first_pass_yield(readings.attempts())
    else:
        found = first_pass_yield(stored_attempts(study.records(), study.query))
    study.conclude(yield_document(found), [pareto_chart(found)], lambda: show_yield(found))
