"""Click's complaints about a command line, as messages of ours that can be translated."""

import click

from acceptance.wording import Kept, _, joined


def usage_message(misuse: click.ClickException) -> str:
    context = getattr(misuse, "ctx", None)
    usage = context and _(
        "Usage: {example}\nTry '{command} -h' for help.\n",
        example=" ".join([context.command_path, *context.command.collect_usage_pieces(context)]),
        command=context.command_path,
    )
    return joined("\n", (usage, _("Error: {message}", message=_complaint(misuse))))


def _complaint(misuse: click.ClickException) -> str:
    if isinstance(misuse, click.NoSuchOption):
        close = misuse.possibilities and _("Did you mean '{word}'?", word=misuse.possibilities[0])
        return joined(" ", (_("No such option '{name}'.", name=misuse.option_name), close or None))
    if not (isinstance(misuse, click.BadParameter) and misuse.param and misuse.ctx):
        return misuse.message
    name = misuse.param.get_error_hint(misuse.ctx).strip("'")
    if not isinstance(misuse, click.MissingParameter):
        ours = isinstance(misuse.message, Kept)
        problem = misuse.message if ours else _wanted(misuse.param.type) or misuse.message
        return _("Invalid value for '{name}': {message}", name=name, message=problem)
    if isinstance(misuse.param, click.Argument):
        return _("Missing argument '{name}'.", name=name)
    return _("Missing option '{name}'.", name=name)


def _wanted(kind: object) -> str | None:
    if isinstance(kind, click.Choice):
        return _("Choose from: {choices}.", choices=", ".join(map(str, kind.choices)))
    if isinstance(kind, click.DateTime):
        return _("Write it as {form}.", form=" | ".join(kind.formats))
    if isinstance(kind, click.IntRange | click.FloatRange):
        low, high = ("…" if end is None else end for end in (kind.min, kind.max))
        return _("It must be a number from {low} to {high}.", low=low, high=high)
    if kind is click.INT:
        return _("It must be a whole number.")
    return _("It must be a number.") if kind is click.FLOAT else None
