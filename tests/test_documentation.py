"""Every command, flag and setting is in the manual."""

import argparse
import re

from django.core.management import BaseCommand, get_commands, load_command_class

from tests.support.shared import PROJECT

PACKAGES = ("catalog", "oai", "resolver")
MANUAL = "\n".join(path.read_text() for path in (PROJECT / "docs").rglob("*.md"))


def flags_of(command):
    actions = command.create_parser("acervo", "name")._actions
    shown = (each for each in actions if each.help != argparse.SUPPRESS)
    return {tuple(each.option_strings) for each in shown if each.option_strings}


def test_every_command_and_flag():
    ours = {name: app for name, app in get_commands().items() if app.startswith(PACKAGES)}
    assert {"serve", "import", "backup"} <= ours.keys()
    missing = [name for name in ours if f"acervo {name}" not in MANUAL]
    # These keep Django's flags.
    for name in ours.keys() - {"migrate", "makemessages"}:
        for spellings in flags_of(load_command_class(ours[name], name)) - flags_of(BaseCommand()):
            if not any(re.search(rf"(?<![\w-]){flag}(?![\w-])", MANUAL) for flag in spellings):
                missing.append(f"{name} {spellings[-1]}")
    assert missing == []


def test_every_environment_variable():
    source = "".join(p.read_text() for name in PACKAGES for p in (PROJECT / name).rglob("*.py"))
    names = set(re.findall(r'"(ACERVO_[A-Z_]+|DATABASE_URL|DJANGO_SETTINGS_MODULE)"', source))
    page = (PROJECT / "docs" / "configuration.md").read_text()
    assert "ACERVO_HOME" in names
    assert names == set(re.findall(r"^\| `([A-Z_]+)` \|", page, re.MULTILINE))
