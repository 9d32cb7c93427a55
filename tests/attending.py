"""Stands in for the person at a controlled station."""

PATIENCE_S = 60


def asked(controller):
    return controller.wait_for(lambda state: state.question or not state.busy, PATIENCE_S).question


def ended(controller):
    return controller.wait_for(lambda state: not state.busy, PATIENCE_S)


def attend(controller, until=None, **answers):
    """Say yes to everything else, up to the prompt with the key `until`."""
    while (question := asked(controller)) and question.prompt.key != until:
        controller.answer(question.id, answers.get(question.prompt.key, "yes"))
    return question
