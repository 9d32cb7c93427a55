"""The Parts screen: the library, and the form that drafts a part."""

from dataclasses import dataclass
from http import HTTPStatus
from typing import Any

import tomlkit
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from acceptance import BadInput
from acceptance.sampling import Level
from acceptance.wording import _
from bench.api import approve_part, draft_part, import_library, retire_part, try_part
from bench.files.parts import part_named
from bench.files.toml import parse_toml
from bench.files.validation import validated
from bench.jobs.library.drafts import draft_of, keys_behind
from bench.jobs.library.transfer import LARGEST_MB, library_file
from bench.lab.library import Library
from bench.panel.exchange import body_of, language_of, reply, table_of
from bench.panel.pages import filled, page
from bench.panel.people import actor_of, signatory_in
from bench.panel.routes.downloads import saved_as
from bench.records.entries import PartChange
from bench.reporting.charts import result_charts
from bench.reporting.documents import part_document, unstored_document
from procedures.catalogue import usual_procedure


@dataclass(frozen=True)
class _Offer:
    part: dict[str, Any] | str
    """The keys of a part file, or its text."""

    def keys(self) -> dict[str, Any]:
        return parse_toml(self.part, _("Part file")) if isinstance(self.part, str) else self.part


@dataclass(frozen=True)
class _Retirement:
    reason: str | None = None


@dataclass(frozen=True)
class _Upload:
    file: str


def _screen(request: Request) -> Response:
    revisions = Library(request.app.state.records).revisions[::-1]
    return page(request, "library", revisions=sorted(revisions, key=lambda each: each.status.rank))


def _change_of(library: Library, entry_id: str) -> PartChange:
    for change in library.changes:
        if change.id == entry_id:
            return library.revision(change.title) or change
    raise HTTPException(HTTPStatus.NOT_FOUND)


def _revision(request: Request) -> Response:
    library = Library(request.app.state.records)
    revision = _change_of(library, request.path_params["id"])
    part, history = part_named(revision.definition), library.history(revision.title)
    return page(request, "revision", revision=revision, part=part, history=history)


def _form(request: Request) -> Response:
    kind = request.query_params.get("kind", "spring")
    if kind not in ("spring", "belt", "standard", "file"):
        raise HTTPException(HTTPStatus.NOT_FOUND)
    text = ""
    if like := request.query_params.get("like"):
        text = tomlkit.dumps(keys_behind(_change_of(Library(request.app.state.records), like)))
    return page(request, "drafting", kind=kind, levels=Level, text=text)


def _html(request: Request, **values: object) -> str:
    shown = {"part": None, "plans": (), "problem": "", "result": None} | values
    return bytes(page(request, "drafted", HTTPStatus.OK, **shown).body).decode()


async def _preview(request: Request) -> Response:
    """Half a part is no error, so whatever is wrong with it comes as part of the page."""
    offer = await body_of(request, _Offer)

    def shown() -> Response:
        return reply({"html": _limits(request, offer), "checks": _checks(request, offer)})

    return await run_in_threadpool(shown)


def _limits(request: Request, offer: _Offer) -> str:
    try:
        draft = draft_of(offer.keys(), None)
    except BadInput as problem:
        return _html(request, problem=str(problem))
    return _html(request, part=part_named(draft.definition), plans=draft.plans)


def _checks(request: Request, offer: _Offer) -> str | None:
    """Whatever its plan says, since that may have been ticked for another part."""
    try:
        part = part_named(draft_of(offer.keys() | {"plan": []}, None).definition)
        return filled("checks", language_of(request), part=part, test=usual_procedure(part))
    except BadInput:
        return None


async def _try(request: Request) -> Response:
    offer, records = await body_of(request, _Offer), request.app.state.records
    result = await run_in_threadpool(
        try_part, records, offer.keys(), None, actor_of(request, "panel")
    )
    html = _html(request, result=result, charts=result_charts(result))
    return reply({"result": unstored_document(result), "html": html})


async def _add(request: Request) -> Response:
    keys, records = await table_of(request), request.app.state.records
    actor, offer = signatory_in(request, keys), validated(_Offer, keys, _("request"))
    return reply(
        part_document(await run_in_threadpool(draft_part, records, offer.keys(), None, actor))
    )


async def _approve(request: Request) -> Response:
    """By the id of the draft that was on show, so that one changed since is not approved unseen."""
    actor, records = signatory_in(request, await table_of(request)), request.app.state.records
    return reply(
        part_document(
            await run_in_threadpool(approve_part, records, request.path_params["id"], actor)
        )
    )


async def _retire(request: Request) -> Response:
    keys, records = await table_of(request), request.app.state.records
    actor, reason = signatory_in(request, keys), validated(_Retirement, keys, _("request")).reason
    change = await run_in_threadpool(retire_part, records, request.path_params["id"], actor, reason)
    return reply(part_document(change))


async def _import(request: Request) -> Response:
    keys, records = await table_of(request, LARGEST_MB * 1_000_000), request.app.state.records
    actor, text = signatory_in(request, keys), validated(_Upload, keys, _("request")).file
    data = text.encode(errors="replace")
    added = await run_in_threadpool(import_library, records, data, _("File"), actor)
    return reply({"parts": list(map(part_document, added))})


def _listing(request: Request) -> Response:
    return reply({"parts": list(map(part_document, Library(request.app.state.records).revisions))})


def _export(request: Request) -> Response:
    content = library_file(Library(request.app.state.records))
    return Response(content, headers=saved_as("library", "json"), media_type="application/json")


ROUTES = [
    Route("/parts", _screen),
    Route("/parts/new", _form),
    Route("/parts/{id}", _revision),
    Route("/api/parts", _listing),
    Route("/api/parts/library.json", _export),
    Route("/api/parts/preview", _preview, methods=["POST"]),
    Route("/api/parts/try", _try, methods=["POST"]),
    Route("/api/parts/add", _add, methods=["POST"]),
    Route("/api/parts/import", _import, methods=["POST"]),
    Route("/api/parts/{id}/approve", _approve, methods=["POST"]),
    Route("/api/parts/{id}/retire", _retire, methods=["POST"]),
]
