"""The simulators share no code with the other packages, so they mark their messages here."""


class _Message(str):
    def __str__(self) -> str:
        return self


def _(template: str, /, **values: object) -> str:
    message = _Message(template.format(**values))
    vars(message).update(template=template, values=values)
    return message
