"""Follows a page of the manual in the current folder, as its reader would.

A block that names a file is written to it, and `python` and `console` blocks are run. A command
that is meant to fail ends in `# exits N`. The lines under a command are its output, and a first or
a last line of `…` stands for more.
"""

import io
import re
import shlex
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

from bench.cli.entry import execute

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w*) ?(\S*)\n(.*?)^```", re.DOTALL | re.MULTILINE)

_COMMAND = re.compile(r"^(\$ .*\n)((?:(?!\$ ).*\n)*)", re.MULTILINE)
_STATUS = re.compile(r"#.*\bexits (\d)")
_MORE = "…"


def shown_commands(text):
    """Each with the exit status that its comment gives, or else 0."""
    for line in text.replace("\\\n", " ").splitlines():
        if command := re.match(r"\s*(?:\$ )?qcbench (.*)", line):
            status = _STATUS.search(line)
            yield shlex.split(command[1], comments=True), int(status[1]) if status else 0


def followed(page):
    """The page's text, with the output that its commands give now."""
    return BLOCK.sub(_followed, page.read_text(encoding="utf-8"))


def _followed(block):
    language, name, text = block.groups()
    if name:
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_text(text, encoding="utf-8")
    elif language == "python":
        exec(compile(text, "the manual", "exec"), {"__name__": "__main__"})
    elif language == "console":
        return f"```console\n{_COMMAND.sub(_run, text)}```"
    return block[0]


def _run(command):
    line, shown = command[1], command[2].splitlines()
    [(arguments, status)] = shown_commands(line)
    with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as err:
        assert execute(arguments) == status, (arguments, err.getvalue())
    if not shown:
        return line
    lines = out.getvalue().replace(str(Path.cwd()), "~/lab").strip("\n").splitlines()
    if shown[0] == _MORE:
        lines = [_MORE, *lines[1 - len(shown) :]]
    elif shown[-1] == _MORE:
        lines = [*lines[: len(shown) - 1], _MORE]
    return line + "".join(f"{each}\n" for each in lines)
