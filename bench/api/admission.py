"""Whether someone may do an act. The roles are enforced here and nowhere else."""

from acceptance import BadInput
from bench.jobs.lots.retests import USUALLY_ALLOWED, doubt_on_retest
from bench.lab import passwords
from bench.lab.accounts import Accounts
from bench.lab.actors import Act, Actor
from bench.records.entries import Retest
from bench.records.errors import RecordsError
from bench.records.store import Records
from procedures import Prompt


def admit(records: Records, actor: Actor, act: Act) -> str:
    """The name under which the act is recorded. Raises `NotAllowed`."""
    try:
        accounts = Accounts(records)
    except (RecordsError, BadInput):
        # Records that fail must not keep a part under load, nor a lab with no accounts waiting.
        has_passwords = (records.folder / passwords.FILE_NAME).exists()
        if act is not Act.RELEASE and (act is not Act.ANSWER or has_passwords):
            raise
        accounts = None
    actor.require_allowed(act, accounts)
    return actor.name


def admit_answer(records: Records, actor: Actor, prompt: Prompt | None) -> None:
    """An answer lets the bench move, and may come from another than whoever began the job."""
    admit(records, actor, Act.RELEASE if prompt and prompt.key == "release" else Act.ANSWER)


def admit_retest(records: Records, actor: Actor, retest: Retest, job: str) -> None:
    """Within a lot that is under way."""
    admit(records, actor, Act.TEST)
    plans = (each.plan or {} for each in records.unfinished() if each.job == job)
    if doubt_on_retest(records, retest, next(plans, {}).get("max_retests", USUALLY_ALLOWED)):
        admit(records, actor, Act.RUN_ANYTHING)
