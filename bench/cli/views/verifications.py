"""Shows what verifying a store found."""

from acceptance import Verdict
from acceptance.wording import _
from bench.cli.reply import DONE, FAILED, print_json
from bench.cli.screen import badge, say
from bench.records.verification import Chain, Verification
from bench.reporting.forks import fork_document, fork_text

_PROBLEMS_SHOWN = 50


def conclude_verification(found: Verification, as_json: bool, **more: str) -> int:
    if as_json:
        print_json(_document(found) | more)
    else:
        _show(found)
    return FAILED if found.problems else DONE


def _document(found: Verification) -> dict[str, object]:
    own = [str(chain.head) for chain in found.chains if chain.sender is None]
    return {
        "intact": not found.problems,
        "entries": found.entries,
        "head": own[-1] if own else None,
        "chains": [
            {"head": str(c.head), "sender": c.sender, "forked_after": c.forked_after}
            for c in found.chains
        ],
        "forks": list(map(fork_document, found.forks)),
        "problems": list(found.problems),
    }


def _head_text(chain: Chain) -> str:
    if chain.sender is None:
        return _("Head: {head}", head=chain.head)
    text = _("Head: {head} from {station}", head=chain.head, station=chain.sender)
    if chain.forked_after is None:
        return text
    return _("{head}, a branch after entry {number}", head=text, number=chain.forked_after)


def _show(found: Verification) -> None:
    say(*map(_head_text, found.chains), *map(fork_text, found.forks))
    say(*found.problems[:_PROBLEMS_SHOWN])
    if found.problems:
        text = _("The records are NOT intact. Problems: {count}.", count=len(found.problems))
        say(badge(Verdict.FAIL, text))
    else:
        text = _("The records are intact. Entries checked: {count}.", count=found.entries)
        say(badge(Verdict.PASS, text))
