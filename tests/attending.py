"""Stands in for the person at a controlled station."""

from datetime import UTC, datetime, timedelta

from bench.lab.actors import Actor
from bench.records.requests import Request
from bench.service import orders

PATIENCE_S = 60
INSPECTOR = Actor("Inspector")


def start_test(controller, test, request=None, **keys):
    once = request and Request("", request, datetime.now(UTC) + timedelta(hours=1))
    return controller.take(orders.StartTest(test=test, **keys), INSPECTOR, once)


def start_lot(controller, plan, **keys):
    controller.take(orders.StartLot(plan=plan, **keys), INSPECTOR)


def resume(controller, job):
    controller.take(orders.Resume(job=job), INSPECTOR)


def release(controller):
    controller.take(orders.Release(), INSPECTOR)


def give_answer(controller, question, answer):
    controller.take(orders.Answer(question, answer), INSPECTOR)


def skip(controller, question, reason):
    controller.take(orders.Skip(question, reason), INSPECTOR)


def retest(controller, result, reason):
    controller.take(orders.StartRetest(result, reason), INSPECTOR)


def asked(controller):
    return controller.wait_for(lambda state: state.question or not state.busy, PATIENCE_S).question


def ended(controller):
    return controller.wait_for(lambda state: not state.busy, PATIENCE_S)


def attend(controller, until=None, **answers):
    """Say yes to everything else, up to the prompt with the key `until`."""
    while (question := asked(controller)) and question.prompt.key != until:
        give_answer(controller, question.id, answers.get(question.prompt.key, "yes"))
    return question
