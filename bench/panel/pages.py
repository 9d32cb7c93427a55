"""Fills the templates, in a language. Whatever they are given is escaped."""

from dataclasses import replace
from functools import cache, partial
from http import HTTPStatus

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup
from starlette.requests import Request
from starlette.responses import HTMLResponse

from acceptance.units import NEWTONS_PER_KGF, plain, quantity, unit_text
from acceptance.wording import _, as_text, term
from bench.lab.actors import role_text
from bench.language import LANGUAGES, translate
from bench.panel.exchange import language_of
from bench.panel.people import viewer_of
from bench.records.entries import standing
from bench.reporting import dispositions, figures, library
from bench.reporting.calibrations import item_title, status_text
from bench.reporting.charts import Chart, svg
from bench.reporting.conditions import characteristics
from bench.reporting.progress import force_text


def page(
    request: Request, name: str, status: int = HTTPStatus.OK, **values: object
) -> HTMLResponse:
    values = {"place": request.app.state.place, "viewer": viewer_of(request), **values}
    return HTMLResponse(filled(name, language_of(request), **values), status)


def filled(name: str, language: str, /, **values: object) -> str:
    return _environment(language).get_template(f"{name}.html").render(values)


@cache
def _environment(language: str) -> Environment:
    say = partial(translate, language=language)

    def picture(chart: Chart) -> Markup:
        return Markup(svg(replace(chart, simulated=False), language=language))  # The page says so.

    def digits(value: float, decimals: int) -> str:
        return say(as_text(value, f"z.{decimals}f"))

    environment = Environment(
        loader=PackageLoader("bench.panel"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.globals.update(
        _=lambda template, **values: say(_(template, **values)),
        language=language,
        languages=LANGUAGES,
        figures=figures,
        dispositions=dispositions,
        force_text=force_text,
        item_title=item_title,
        library=library,
        role_text=role_text,
        characteristics=characteristics,
        status_text=status_text,
        standing=standing,
        quantity=quantity,
        NEWTONS_PER_KGF=float(NEWTONS_PER_KGF),
    )
    environment.filters.update(
        say=say,
        term=term,
        unit=unit_text,
        picture=picture,
        digits=digits,
        plain=plain,
        day=lambda day: say(as_text(day)),
        local=lambda time: say(figures.moment(time)),
    )
    return environment
