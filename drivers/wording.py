from typing import Self


class Message(str):
    """English text that keeps its template and values, to be translated where it is shown."""

    template: str
    values: dict[str, object]

    def __str__(self) -> Self:
        return self


def _(template: str, /, **values: object) -> str:
    message = Message(template.format(**values))
    message.template, message.values = template, values
    return message
