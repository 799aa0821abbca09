"""What people see of an attachment's role and access."""

import datetime

from django.template.defaultfilters import filesizeformat
from django.utils.formats import date_format
from django.utils.translation import get_language, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from catalog.formats import attachments
from catalog.formats.attachments import Attachment

ROLES = {
    attachments.TEXT: pgettext_lazy("role of a file", "Text"),
    attachments.ANNEX: _("Annex"),
    attachments.COVER: _("Cover"),
}
ACCESS = {
    attachments.OPEN: _("Open access"),
    attachments.RESTRICTED: _("Restricted access"),
    attachments.EMBARGOED: _("Under embargo"),
}
# A sheet's columns about files, which every kind has.
COLUMNS = {
    "file": _("File"),
    "cover": _("Cover"),
    "file_access": _("Access to the file"),
    "embargo": _("End of the embargo"),
}


def access_label(file: Attachment) -> str:
    """Say who may have a file, and when its embargo ends."""
    if file.access != attachments.EMBARGOED or file.is_open:
        return str(ACCESS[attachments.OPEN if file.is_open else attachments.RESTRICTED])
    day = date_format(datetime.date.fromisoformat(file.embargo))
    # Django's Portuguese gives months a capital, which they do not take.
    day = day.lower() if (get_language() or "").startswith("pt") else day
    return _("Under embargo until {day}").format(day=day)


def describe_file(file: Attachment) -> str:
    """Sum a file up for the history. The start of its hash shows that it was replaced."""
    access = f"{ACCESS.get(file.access, file.access)} {file.embargo}".strip()
    parts = (ROLES.get(file.role, file.role), access, filesizeformat(file.size), file.sha256[:8])
    return f"{file.name} ({', '.join(map(str, parts))})"
