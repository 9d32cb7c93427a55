"""Jobs that can be resumed, and how far each has got."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Any

import sqlalchemy as sa

from acceptance import Measurement
from acceptance.decision_rules import DecisionRule
from bench.files.validation import adapter_for
from bench.language.stored import Messages, revived, with_messages
from bench.records.entries import Interruption, LogLine, TraceMark
from bench.records.query import timestamp
from bench.records.schema import unfinished

Change = Callable[[sa.Connection], object]
"""Something to be written in the same transaction as an entry."""


@dataclass(frozen=True, kw_only=True)
class Checkpoint:
    """A long test in mid-course."""

    unit: int
    serial: str
    started_at: datetime
    saved_at: datetime
    elapsed_s: float
    memory: dict[str, Any]
    """The procedure's own."""
    log: tuple[LogLine, ...]
    trace: TraceMark
    interruptions: tuple[Interruption, ...]
    cause: str | None = None
    """Why it stopped, unless it was killed before it could say."""
    world: dict[str, Any] | None = None
    """The state of a simulation, which does not outlive its process as a real part does."""
    evidence: dict[str, Any] = field(default_factory=dict)
    """What the runner has seen of the bench."""
    messages: Messages = field(default=None, compare=False, repr=False)


@dataclass(frozen=True, kw_only=True)
class Unfinished:
    job: str
    began_at: datetime
    procedure: str
    part: str
    station: str
    simulated: bool
    site: dict[str, Any]
    lot: str | None = None
    serial: str | None = None
    plan: dict[str, Any] | None = None
    """For a lot. A single test has its `arguments` instead."""
    arguments: dict[str, Any] | None = None
    decision_rule: DecisionRule = DecisionRule.SIMPLE
    notes: tuple[str, ...] = ()
    """For each of its results: how the part stood in the library when the job began."""
    ambient: tuple[Measurement, ...] = ()
    seed: int = 0
    interruptions: tuple[Interruption, ...] = ()
    checkpoint: Checkpoint | None = None
    shelved: bool = False
    """A lot that has its verdict, but whose open reviews may yet call for more parts."""
    messages: Messages = field(default=None, compare=False, repr=False)


def saving(job: Unfinished, now: datetime) -> Change:
    """Keeps any checkpoint that is already stored."""
    request = adapter_for(Unfinished).dump_json(with_messages(job), exclude={"checkpoint"}).decode()
    row = {"saved_at": timestamp(now), "request": request}

    def change(connection: sa.Connection) -> None:
        if not connection.execute(unfinished.update().where(_is(job.job)), row).rowcount:
            connection.execute(unfinished.insert(), {"job": job.job, **row})

    return change


def advancing(job: str, checkpoint: Checkpoint | None, now: datetime) -> Change:
    progress = checkpoint and adapter_for(Checkpoint).dump_json(with_messages(checkpoint)).decode()
    row = {"saved_at": timestamp(now), "progress": progress}
    return lambda connection: connection.execute(unfinished.update().where(_is(job)), row)


def shelving(job: str, now: datetime, shelved: bool = True) -> Change:
    def change(connection: sa.Connection) -> None:
        if request := connection.scalar(sa.select(unfinished.c.request).where(_is(job))):
            found = revived(adapter_for(Unfinished).validate_json(request))
            saving(replace(found, shelved=shelved), now)(connection)

    return change


def finishing(job: str) -> Change:
    return lambda connection: connection.execute(unfinished.delete().where(_is(job)))


def read_unfinished(connection: sa.Connection) -> list[Unfinished]:
    """The one last worked on comes last."""
    jobs = []
    for row in connection.execute(unfinished.select().order_by(unfinished.c.saved_at)):
        checkpoint = row.progress and revived(adapter_for(Checkpoint).validate_json(row.progress))
        jobs.append(
            replace(
                revived(adapter_for(Unfinished).validate_json(row.request)), checkpoint=checkpoint
            )
        )
    return jobs


def _is(job: str) -> sa.ColumnElement[bool]:
    return unfinished.c.job == job
