"""What a new catalog is given: an administrator and, if asked, the demo."""

import secrets

from django.contrib.auth.models import User

from catalog.records.kinds import all_kinds
from catalog.records.models import Door, Record
from catalog.records.submissions import Origin
from catalog.records.write.clock import writing
from catalog.records.write.publishing import publish

ADMINISTRATOR = "admin"


def create_administrator() -> str | None:
    """Create the first administrator and return the password; None if there is one already.

    The password is not kept anywhere.
    """
    with writing():
        if (
            User.objects.filter(is_superuser=True) | User.objects.filter(username=ADMINISTRATOR)
        ).exists():
            return None
        password = secrets.token_urlsafe(12)
        User.objects.create_superuser(ADMINISTRATOR, password=password)
        return password


def load_demo() -> bool:
    """Load the demo records. Returns False, loading none, if the catalog has ever had a record."""
    with writing():
        if Record.objects.exists():
            return False
        for kind in all_kinds():
            publish(list(kind.demo()), Origin(Door.SYSTEM, note="demo", extend_profile=True))
        return True
