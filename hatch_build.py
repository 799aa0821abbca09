"""Puts the templates, the static files and the compiled translations into the wheel."""

from pathlib import Path
from typing import Any

import polib
from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class AddAssets(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version != "editable":
            for folder in ("templates", "static"):
                build_data["force_include"][str(Path(self.root, folder))] = f"catalog/{folder}"
        # Compiled here, so that installing needs no gettext tools.
        for package in ("catalog", "oai", "resolver"):
            for source in Path(self.root, package).rglob("*.po"):
                polib.pofile(str(source)).save_as_mofile(str(source.with_suffix(".mo")))
