"""Finds the command, and turns whatever happens into a message and an exit status."""

import gc
import io
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import NoReturn

import click

from acceptance import BadInput
from acceptance.wording import _
from bench.cli.groups import PackageGroup
from bench.cli.language import choose_language, complain, language, offer_language, spoken
from bench.cli.reply import BAD_INPUT, NO_VERDICT, NoVerdict, print_json
from bench.cli.usage import usage_message
from bench.language import ENGLISH
from bench.records.errors import RecordsError
from bench.version import VERSION

_COLLECT_EVERY = 50_000
"""New objects. At Python's own 700, a tenth of start-up goes on looking for garbage in imports."""


@offer_language
@click.group(
    cls=PackageGroup,
    package="bench.cli.commands",
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(VERSION, prog_name="qcbench")
def qcbench() -> None:
    """Test-bench control and inspection for quality labs.

    Exit status: 0 pass, 1 fail, 2 bad input, 3 no verdict, 4 review.

    \b
    Example:
      qcbench demo
    """


def execute(arguments: Sequence[str]) -> int:
    """The exit status. Status 1 is a verdict, so no failure of ours may end in it."""
    try:
        choose_language(arguments)
        with qcbench.make_context("qcbench", list(arguments)) as context:
            return int(qcbench.invoke(context) or 0)
    except click.exceptions.Exit as done:
        return done.exit_code
    except click.ClickException as misuse:
        if language() == ENGLISH or isinstance(misuse, click.exceptions.NoArgsIsHelpError):
            misuse.show()
        else:
            click.echo(spoken(usage_message(misuse)), err=True)
        return _failed(arguments, BAD_INPUT, misuse.format_message(), shown=True)
    except BadInput as refusal:
        return _failed(arguments, BAD_INPUT, str(refusal))
    except NoVerdict as cause:
        return _failed(arguments, NO_VERDICT, str(cause))
    except RecordsError as failure:
        return _failed(arguments, NO_VERDICT, _("{cause} There is no verdict.", cause=failure))
    except (KeyboardInterrupt, click.Abort):
        return _failed(arguments, NO_VERDICT, _("Interrupted."))
    except BrokenPipeError:
        return NO_VERDICT
    except Exception as fault:
        import logging  # Late, since it is a tenth of the time that `limits` takes.

        logging.getLogger(__name__).debug("A command failed inside", exc_info=True)
        message = _("Internal fault: {cause}. QCBENCH_DEBUG=1 shows where.", cause=repr(fault))
        return _failed(arguments, NO_VERDICT, message)


def _failed(arguments: Sequence[str], status: int, message: str, shown: bool = False) -> int:
    if not shown:
        complain(message)
    if "--json" in arguments:
        with suppress(OSError):
            print_json({"error": message})
    return status


def main() -> NoReturn:
    if sys.getfilesystemencoding() == "ascii":
        # No Cyrillic argument or file name survives this, and Python cannot change it once started.
        os.execv(sys.executable, [sys.executable, "-X", "utf8", *sys.orig_argv[1:]])
    for stream in (sys.stdin, sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="surrogateescape")
    if os.environ.get("QCBENCH_DEBUG"):
        import logging

        logging.basicConfig()
        logging.getLogger("bench").setLevel(logging.DEBUG)
    gc.set_threshold(_COLLECT_EVERY)
    status = execute(sys.argv[1:])
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:  # Its reader has gone. Python would try again, and change the status.
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
    gc.freeze()  # The last collection takes a tenth of a short command's time, to no purpose.
    sys.exit(status)
