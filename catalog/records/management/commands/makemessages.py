from typing import Any

from django.core.management.commands import makemessages


class Command(makemessages.Command):
    """Django's own, taught where problems keep their text; see catalog.formats.problems."""

    xgettext_options = [
        *makemessages.Command.xgettext_options,
        "--keyword=error:3",
        "--keyword=warning:3",
        "--keyword=warn:3",
        "--keyword=InputError:2",
    ]

    def build_potfiles(self) -> Any:
        self.ignore_patterns = [*self.ignore_patterns, "tests", "docs", "acervo-data", "build"]
        # Line numbers would change the file at every edit.
        self.xgettext_options = [*self.xgettext_options, "--no-location"]
        return super().build_potfiles()
