"""Every command, flag and setting is in the manual, which names the right package to install."""

import argparse
import re
import tomllib
from collections import defaultdict

import pytest
from django.core.management import get_commands, load_command_class

from tests.support.shared import PROJECT

PACKAGES = ("catalog", "oai", "resolver")
PAGES = sorted((PROJECT / "docs").rglob("*.md"))
# The manual says once that these take another command's options.
SAME_OPTIONS = {"validate": "import"}

COMMAND = re.compile(r"\bacervo ([a-z][a-z-]*)")
# To the end of the line or of the code span, and any further lines of bracketed options.
USAGE = re.compile(COMMAND.pattern + r"([^`\n]*(?:\n +\[[^`\n]*)*)")
TABLE = re.compile(r"(?:^\|.*\n)+", re.MULTILINE)
FLAG = re.compile(r"(?<![\w-])--?[a-z][\w-]*")
INSTALLS_BY_NAME = re.compile(
    r"\b(?:pip3?|pipx|uv|uv tool|poetry) (?:install|add)(?: +-[\w-]+)* +\\?['\"]?acervo(?![\w/-])"
)


def flags_by_command(section):
    """Find the flags that a section gives each command that it names.

    A usage line speaks for its command. A table's first column speaks for the command in the
    table's header, or else for the first one in the section.
    """
    found = defaultdict(set)
    for name, usage in USAGE.findall(section):
        found[name].update(FLAG.findall(usage))
    for table in TABLE.findall(section):
        header, *rows = table.splitlines()
        if owner := COMMAND.search(header) or COMMAND.search(section):
            cells = (row.split("|")[1].strip() for row in rows)
            found[owner[1]].update(f for c in cells if c.startswith("`-") for f in FLAG.findall(c))
    return found


def flags_of(command):
    actions = command.create_parser("acervo", "name")._actions
    shown = (each for each in actions if each.help != argparse.SUPPRESS)
    return {tuple(each.option_strings) for each in shown if each.option_strings}


def undocumented(name):
    """List the command's flags that its own section lacks: the section that has most of them."""
    command = load_command_class(get_commands()[name], name)
    inherited = next(c for c in type(command).__mro__ if c.__module__.startswith("django."))
    flags = flags_of(command) - flags_of(inherited())
    sections = (s for page in PAGES for s in re.split(r"(?m)^(?=#+ )", page.read_text()))
    lacking = [
        sorted(f[-1] for f in flags if not {*f} & (given[name] | given[SAME_OPTIONS.get(name)]))
        for given in map(flags_by_command, sections)
        if name in given
    ]
    return min(lacking, key=len, default=["the command itself"])


def test_every_command_and_flag():
    ours = {name for name, app in get_commands().items() if app.startswith(PACKAGES)}
    assert {"serve", "import", "backup"} <= ours
    missing = {name: flags for name in ours if (flags := undocumented(name))}
    assert not missing, (
        f"Document {missing}. One section of docs/ must give all of a command's flags, in its "
        "usage line (`acervo NAME [--flag]`) or in the first column of its table."
    )


@pytest.mark.parametrize(
    ("name", "flag"), [("reindex", "--json"), ("export", "--dry-run"), ("backup", "--force")]
)
def test_another_commands_flag_does_not_count_even_in_the_same_section(monkeypatch, name, flag):
    command = type(load_command_class(get_commands()[name], name))
    usual = command.add_arguments
    monkeypatch.setattr(
        command,
        "add_arguments",
        lambda self, parser: (usual(self, parser), parser.add_argument(flag)),
    )
    assert undocumented(name) == [flag]


def test_nothing_installs_acervo_by_name():
    """On the package index that name is someone else's."""
    assert INSTALLS_BY_NAME.search("pip install -U 'acervo[mysql]'")
    files = [*PROJECT.glob("*.md"), PROJECT / "Makefile"]
    for folder in (*PACKAGES, "docs", "templates", ".ci", ".github"):
        files += (p for p in (PROJECT / folder).rglob("*") if p.suffix not in (".pyc", ".mo"))
    texts = {p: " ".join(p.read_text(errors="ignore").split()) for p in files if p.is_file()}
    assert [path for path, text in texts.items() if INSTALLS_BY_NAME.search(text)] == []
    extras = tomllib.loads((PROJECT / "pyproject.toml").read_text())["project"][
        "optional-dependencies"
    ]
    assert [
        each for extra in extras.values() for each in extra if re.match(r"acervo\b", each)
    ] == []


def test_every_environment_variable():
    source = "".join(p.read_text() for name in PACKAGES for p in (PROJECT / name).rglob("*.py"))
    names = set(re.findall(r'"(ACERVO_[A-Z_]+|DATABASE_URL|DJANGO_SETTINGS_MODULE)"', source))
    page = (PROJECT / "docs" / "configuration.md").read_text()
    assert "ACERVO_HOME" in names
    assert names == set(re.findall(r"^\| `([A-Z_]+)` \|", page, re.MULTILINE))
