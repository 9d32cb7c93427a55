"""Fills a store quickly, with copies of one real result in a true chain."""

import secrets
from dataclasses import replace

from bench import Bench, Records, Simulation
from bench.records import schema
from bench.records.chain import Head, row_of
from bench.records.entries import new_id
from bench.records.verification import chunks_of
from tests.support import BELT

LOT_SIZE = 200

_AT_ONCE = 2000


def specimen(folder):
    """A simulated belt's result, and the one chunk of its trace."""
    with Records(folder) as records:
        result = Bench(Simulation(), records).run("belt-length", BELT)
        with records.database.reading() as connection:
            (chunk,) = chunks_of(connection, result.trace)
    return result, chunk


def fill(records, result, count, station, chunk=None):
    """With no `chunk`, the copies have no traces."""
    blanks = {"id": "@id", "job": "@job", "serial": "@serial", "lot": "@lot"}
    trace = replace(result.trace, id="@id") if chunk else None
    pattern = row_of(replace(result, **blanks, station=station, trace=trace))
    head = Head(secrets.token_hex(8))
    with records.database.writing() as connection:
        for start in range(0, count, _AT_ONCE):
            rows = []
            for number in range(start, min(start + _AT_ONCE, count)):
                lot = f"{station}-{number // LOT_SIZE}"
                own = {"id": new_id(result.recorded_at), "job": lot, "lot": lot}
                own["serial"] = f"{lot}-{number % LOT_SIZE}"
                body = pattern["body"]
                for name, blank in blanks.items():
                    body = body.replace(blank, own[name])
                row = {**pattern, **own, "body": body}
                head = head.after(row)
                rows.append(head.placing(row))
            connection.execute(schema.entries.insert(), rows)
            if chunk:
                traces = [{"trace": row["id"], "number": 0, "data": chunk} for row in rows]
                connection.execute(schema.traces.insert(), traces)
        connection.execute(schema.chains.insert(), {**vars(head), "open": True})
