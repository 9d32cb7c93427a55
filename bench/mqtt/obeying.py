"""Turns a command into orders to the controller."""

from contextlib import suppress

from acceptance.wording import _
from bench.control import Conflict, Controller, Question, State
from bench.mqtt.commands import Answer, Command, Loaded, OpenLot, Resume, Run, Stop
from procedures.operator import YES

_SERIAL, _LOAD, _RELEASE = "serial", "load", "release"
_BETWEEN_PARTS_S = 10.0


def obey(controller: Controller, command: Command, station: str) -> None:
    """Raises `BadInput` or `Refused` if it is not done."""
    order = command.order
    if isinstance(order, Stop):
        controller.stop(order.reason or _("Stopped by the line controller."))
        return
    if not isinstance(order, Answer):
        _let_settle(controller, None)
    command.require_fresh()
    match order:
        case OpenLot():
            controller.start_lot(order.plan, order.operator)
        case Run():
            controller.start_test(order, order.operator)
        case Resume():
            controller.resume(order.job or _latest_job(controller, station), order.operator)
        case Answer():
            _answer(controller, order)
        case Loaded():
            _take_part(controller, command, order)


def _answer(controller: Controller, order: Answer) -> None:
    question = controller.state.question
    if question and question.prompt.key == _RELEASE:
        raise Conflict(_("Only a person at the bench may release a load that a stop has left."))
    controller.answer(order.prompt, order.answer)


def _take_part(controller: Controller, command: Command, part: Loaded) -> None:
    """It answers the prompt for a serial, and the prompt to load if that one comes next."""
    question = controller.state.question
    if not question or question.prompt.key not in (_SERIAL, _LOAD):
        raise Conflict(_("The bench is not waiting for a part."))
    if part.prompt not in (None, question.id):
        raise Conflict(_("That prompt is no longer waiting for an answer."))
    if question.prompt.key == _SERIAL:
        controller.answer(question.id, part.serial)
        question = _let_settle(controller, question).question
        if question and question.prompt.key == _SERIAL and not question.subject.serial:
            raise Conflict(question.prompt.text.partition("\n")[0])
        if not question or question.prompt.key != _LOAD:
            return
        command.require_fresh()
    if question.subject.serial != part.serial:
        raise Conflict(_("The bench is waiting for part {serial}.", serial=question.subject.serial))
    controller.answer(question.id, YES)


def _let_settle(controller: Controller, answered: Question | None) -> State:
    """A line that is quick to act on a verdict may be here before the bench's next prompt is."""

    def is_settled(state: State) -> bool:
        testing = state.test and not state.result and not state.lot_result
        return bool(not state.busy or state.question or (testing and state.polls and not answered))

    with suppress(TimeoutError):
        controller.wait_for(is_settled, _BETWEEN_PARTS_S)
    return controller.state


def _latest_job(controller: Controller, station: str) -> str:
    if jobs := [job.job for job in controller.interrupted() if job.station == station]:
        return jobs[-1]
    raise Conflict(_("Nothing at this station is waiting to be resumed."))
