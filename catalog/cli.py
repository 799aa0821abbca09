"""The `acervo` command: Django's own, on a data folder that it prepares first."""

import argparse
import gc
import os
import re
import sys
from importlib.metadata import version

import django
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line, get_commands
from django.db import Error as DatabaseError

COULD_NOT = 2
# These inspect or change the schema themselves, or need no database.
_UNPREPARED = {
    "compilemessages", "dbshell", "help", "makemessages", "makemigrations", "migrate", "restore",
    "showmigrations", "sqlmigrate",
}  # fmt: skip


def main() -> None:
    arguments = sys.argv[1:]
    if arguments in (["--version"], ["version"]):
        print(f"acervo {version('acervo')}")
        return
    try:
        _run(arguments)
    except Exception as failure:
        if "--traceback" in arguments or not (explanation := _explained(failure)):
            raise
        print(f"acervo: {explanation}", file=sys.stderr)
        sys.exit(COULD_NOT)
    except KeyboardInterrupt:
        print("acervo: interrupted; what was finished is kept.", file=sys.stderr)
        sys.exit(130)


def _explained(failure: Exception) -> str:
    """Say what went wrong. Empty for a fault of Acervo's own, which deserves its traceback."""
    cause = " ".join(str(failure).split()).rstrip(".")
    again = "What was finished is kept; run the command again."
    if isinstance(failure, DatabaseError):
        advice = "Check that it is running and that its disk has room."
        return f"the database failed: {cause}. {advice} {again}"
    # This is how tantivy passes on the system's errors.
    if isinstance(failure, ValueError) and re.search(r"os error \d|Os \{ code", cause):
        return f"the search index cannot be written: {cause}. Check its disk. {again}"
    return str(failure) if isinstance(failure, ImproperlyConfigured | OSError) else ""


def _choose_settings(arguments: list[str]) -> None:
    """Apply Django's `--settings` and `--pythonpath`, in the environment that children inherit."""
    parser = argparse.ArgumentParser("acervo", add_help=False, allow_abbrev=False)
    parser.add_argument("--settings", default=os.environ.get("DJANGO_SETTINGS_MODULE"))
    parser.add_argument("--pythonpath")
    chosen = parser.parse_known_args(arguments)[0]
    os.environ["DJANGO_SETTINGS_MODULE"] = chosen.settings or "catalog.settings"
    if chosen.pythonpath:
        sys.path.insert(0, chosen.pythonpath)
        folders = filter(None, [chosen.pythonpath, os.environ.get("PYTHONPATH")])
        os.environ["PYTHONPATH"] = os.pathsep.join(folders)


def _load_settings() -> None:
    """Read the chosen settings, and refuse a module that is missing or is another project's."""
    name = os.environ["DJANGO_SETTINGS_MODULE"]
    try:
        installed = settings.INSTALLED_APPS
    except ModuleNotFoundError as failure:
        if not f"{name}.".startswith(f"{failure.name}."):
            raise
        raise ImproperlyConfigured(
            f"DJANGO_SETTINGS_MODULE: there is no module “{name}”. "
            "Put its folder on PYTHONPATH, or unset the variable."
        ) from None
    if not any(app.startswith("catalog.records") for app in installed):
        raise ImproperlyConfigured(
            f"DJANGO_SETTINGS_MODULE: “{name}” does not install Acervo. "
            "Begin it with `from catalog.settings import *`, or unset the variable."
        )


def _run(arguments: list[str]) -> None:
    _choose_settings(arguments)
    # What is imported stays for good, and looking through it for garbage only slows the start.
    gc.disable()
    _load_settings()
    django.setup()
    gc.freeze()
    gc.enable()
    from catalog.operations.preparation import prepare

    name = arguments[0] if arguments else "help"
    if not name.startswith("-") and name != "help" and name not in get_commands():
        print(f"acervo: there is no command “{name}”. See `acervo help`.", file=sys.stderr)
        sys.exit(COULD_NOT)
    if name in get_commands().keys() - _UNPREPARED and not {"-h", "--help"} & set(arguments):
        prepare()
    execute_from_command_line(["acervo", *arguments])
