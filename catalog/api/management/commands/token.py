from argparse import ArgumentParser
from typing import Any

from django.contrib.auth import get_user_model
from django.core.management.base import BaseCommand, CommandError
from django.utils.translation import gettext as _

from catalog.api.models import Token


class Command(BaseCommand):
    help = "Make a REST token for a user and print its key."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("username")
        parser.add_argument("--name", default="", help="which program will use it")

    def handle(self, *args: Any, username: str, name: str, **options: Any) -> None:
        user = get_user_model().objects.filter(username=username, is_active=True).first()
        if user is None:
            message = _("There is no active user called “{name}”.").format(name=username)
            raise CommandError(message, returncode=2)
        self.stdout.write(Token(user=user, name=name[:100]).issue())
