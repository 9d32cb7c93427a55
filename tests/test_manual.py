"""Follows the README and each page of the manual literally, in an empty folder."""

import re

import click
import pytest

from bench.cli.commands.keys import keys_under
from bench.cli.entry import qcbench as root
from procedures.catalogue import PROCEDURES
from tests.manual.pages import BLOCK, PAGES, ROOT, followed, shown_commands


def commands_under(group, path=()):
    context = click.Context(group)
    for name in group.list_commands(context):
        command = group.get_command(context, name)
        yield (*path, name), command
        if isinstance(command, click.Group):
            yield from commands_under(command, (*path, name))


def assert_known(arguments):
    """For one that needs hardware or a server: at least its command and its flags exist."""
    commands, command, path = dict(commands_under(root)), root, ()
    flags = {flag for option in root.params for flag in option.opts}
    for word in arguments:
        if isinstance(command, click.Group) and (*path, word) in commands:
            path = (*path, word)
            command = commands[path]
            flags |= {flag for each in command.params for flag in each.opts + each.secondary_opts}
    assert path, arguments
    assert {word for word in arguments if word.startswith("--")} <= flags | {"--help", "--lang"}


def wording(text):
    """Ids, dates and last digits differ from run to run, and from one system to another."""
    return re.sub(r"[\w:]*\d[\w:.-]*|─+", "#", text).split()


def with_marks(page):
    return pytest.param(page, marks=[pytest.mark.long] if page.name == "long-tests.md" else [])


@pytest.mark.parametrize("page", [with_marks(page) for page in PAGES], ids=lambda page: page.name)
@pytest.mark.usefixtures("qcbench")
def test_a_page_can_be_followed(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = page.read_text(encoding="utf-8")
    assert wording(followed(page)) == wording(text), "Run 'make manual'."
    for language, name, block in BLOCK.findall(text):
        if language == "sh" and not name:
            for arguments, _status in shown_commands(block):
                assert_known(arguments)
        elif language == "console":
            tables = [line for line in block.splitlines() if line.startswith(" ")]
            assert [line for line in tables if len(line) > 80] == []


def test_each_topic_of_keys_that_a_page_names_exists():
    text = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    topics = set(re.findall(r"qcbench keys ([a-z][\w.-]*)", text))
    assert topics
    assert [topic for topic in topics if not keys_under(topic)] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_pages_links_lead_somewhere(page):
    for link, anchor in re.findall(
        r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")
    ):
        target = page.parent / link if link else page
        assert target.exists(), link
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []


def test_the_help_and_the_manual_name_every_procedure():
    listed = (ROOT / "docs" / "command-line.md").read_text(encoding="utf-8")
    helped = re.findall(r"[\w-]+", dict(commands_under(root))["run",].help)
    names = [procedure.name for procedure in PROCEDURES]
    assert [name for name in names if f"[`{name}`]" not in listed or name not in helped] == []


def test_every_command_has_an_example_takes_json_and_is_in_the_manual():
    listed = (ROOT / "docs" / "command-line.md").read_text(encoding="utf-8")
    for path, command in commands_under(root):
        examples = list(shown_commands(command.help))
        assert examples, path
        for arguments, _status in examples:
            assert_known(arguments)
        assert isinstance(command, click.Group) or any(
            "--json" in o.opts for o in command.params
        ), path
        assert f"`{path[0]}" in listed
