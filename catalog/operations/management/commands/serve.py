import argparse
import os
import re
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandParser

from catalog.files.storage import check_store
from catalog.files.stores.base import StoreError
from catalog.operations.first_run import ADMINISTRATOR, create_administrator, load_demo
from catalog.operations.server import Server


def _address(text: str) -> str:
    found = re.fullmatch(r"unix:.+|.*:([0-9]{1,5})", text)
    if not found or int(found[1] or 0) > 65535:
        raise argparse.ArgumentTypeError(f"“{text}” is not HOST:PORT, such as 127.0.0.1:8000")
    return text


def _count(text: str) -> int:
    if not re.fullmatch(r"[1-9][0-9]{0,2}", text):
        raise argparse.ArgumentTypeError(f"“{text}” is not a number from 1 to 999")
    return int(text)


class Command(BaseCommand):
    help = "Serve the site, and run the background worker."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--bind",
            metavar="HOST:PORT",
            type=_address,
            default="127.0.0.1:8000",
            help="where to listen",
        )
        parser.add_argument(
            "--workers",
            metavar="N",
            type=_count,
            default=min(os.cpu_count() or 1, 8),
            help="web processes",
        )
        parser.add_argument(
            "--demo", action="store_true", help="fill an empty catalog with samples"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            check_store()
        except StoreError as failure:
            self._say(f"{failure} Until it can, the site runs without its files.")
        if options["demo"] and not load_demo():
            self._say("The catalog already has records, so the demo was not loaded.")
        if password := create_administrator():
            self._hand_over(password)
        Server(options["bind"], options["workers"], self._announce).run()

    def _hand_over(self, password: str) -> None:
        if settings.SECURE_SSL_REDIRECT and not self.stderr.isatty():
            # On a public site this output is a log.
            path = Path(settings.ACERVO_HOME, "first-password")
            path.touch(mode=0o600)
            path.write_text(password + "\n")
            self._say(f"The password of “{ADMINISTRATOR}” is in {path}. Read it, then delete it.")
        else:
            self._say(f"Administrator: {ADMINISTRATOR}  Password: {password}")
            self._say(
                "The password is shown only this once; `acervo changepassword admin` sets another."
            )

    def _announce(self, address: str) -> None:
        self._say(f"Acervo is at {address}/ with its data in {settings.ACERVO_HOME}")

    def _say(self, message: str) -> None:
        self.stderr.write(message, style_func=str)
        self.stderr.flush()
