"""Shows what verifying a store found."""

from acceptance import Verdict
from acceptance.wording import _
from bench.cli.reply import DONE, FAILED, print_json
from bench.cli.screen import badge, say
from bench.records.verification import Verification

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
        "chains": [{"head": str(chain.head), "sender": chain.sender} for chain in found.chains],
        "problems": list(found.problems),
    }


def _show(found: Verification) -> None:
    for chain in found.chains:
        if chain.sender is None:
            say(_("Head: {head}", head=chain.head))
        else:
            say(_("Head: {head} from {station}", head=chain.head, station=chain.sender))
    say(*found.problems[:_PROBLEMS_SHOWN])
    if found.problems:
        text = _("The records are NOT intact. Problems: {count}.", count=len(found.problems))
        say(badge(Verdict.FAIL, text))
    else:
        text = _("The records are intact. Entries checked: {count}.", count=found.entries)
        say(badge(Verdict.PASS, text))
