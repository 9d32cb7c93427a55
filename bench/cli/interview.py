"""Asks what is on the desk, for `init`. Only a port that the user names is opened."""

from acceptance import BadInput
from acceptance.wording import _, joined
from bench.cli.language import complain
from bench.cli.terminal import Terminal
from bench.jobs.commissioning.examples import RIGS, Found
from bench.jobs.commissioning.ports import ListedPort, found_at, list_ports
from drivers.instruments import DRIVER_NAMES, driver_named
from drivers.roles import Role
from procedures import Prompt
from procedures.dialogue import Dialogue
from procedures.operator import NO_SUBJECT

_user = Dialogue(lambda prompt: Terminal().ask(prompt, NO_SUBJECT))


def ask_rig() -> str:
    question = _("What is on the desk? A hand stand or a force gauge alone is 'spring'.")
    return _user.choose("rig", question, tuple(RIGS))


def ask_instruments() -> list[Found]:
    ports = dict(enumerate(list_ports(), start=1))
    lines = [f"{number:>3}  {each.port}  {each.name}" for number, each in ports.items()]
    question = _("Type a port's number or an address, to identify it. Enter ends the list:")
    found: list[Found] = []
    while answer := _user.insist(Prompt("port", joined("\n", [*lines, question]), "text"), str):
        listed = ports.get(int(answer)) if answer.isdecimal() else None
        try:
            found += _ask_about(listed or ListedPort(answer, "", answer))
        except BadInput as refusal:
            complain(str(refusal))
    return found


def _ask_about(port: ListedPort) -> list[Found]:
    found = found_at(port.port)
    if found and _user.yes_no("driver", _("It answers as '{name}'. Use it?", name=found.driver)):
        found = found._replace(address=port.address)
    else:
        name = _user.choose("driver", _("Name its driver:"), (*DRIVER_NAMES, "none"))
        found = Found(name, port.address)
    if found.driver == "none":
        return []
    if Role.FORCE not in driver_named(found.driver).roles:
        return [found]
    capacity_n = _user.number("capacity", _("Type its capacity in N, from its label:"), 0.1, 1e6)
    return [found._replace(capacity_n=float(capacity_n))]
