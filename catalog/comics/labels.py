"""What people see in place of codes."""

import datetime

from django.utils import formats
from django.utils.translation import get_language, gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from catalog.comics.fields import FIELDS
from catalog.comics.formats import record, roles
from catalog.formats.countries import country_name
from catalog.formats.languages import language_name
from catalog.records.fields import translated

ROLES = {code: translated(FIELDS[name].label) for code, name in roles.ROLES.items()}
COLOURS = {record.COLOUR: _("in colour"), record.BLACK_AND_WHITE: _("black and white")}
CONTACTS = {
    record.ADDRESS: _("Postal address"),
    record.PHONE: _("Phone"),
    record.EMAIL: _("E-mail"),
    record.WEBSITE: _("Website"),
}
# A comic's publisher is an editora; a law's is a publicador.
PUBLISHER = pgettext_lazy("of a comic", "Publisher")
NAMES = {
    "creator": _("Creator"),
    "character": _("Character"),
    "publisher": PUBLISHER,
    "series": _("Series"),
}


def language(code: str) -> str:
    return language_name(code, get_language() or "en")


def country(code: str) -> str:
    return country_name(code, get_language() or "en")


def decade(year: str) -> str:
    return gettext("{decade}s").format(decade=year)


def date(text: str) -> str:
    """As precise as it is known."""
    year, month, day = (*map(int, text.split("-")), 0, 0)[:3]
    if day:
        return formats.date_format(datetime.date(year, month, day))
    if month:
        return formats.date_format(datetime.date(year, month, 1), "YEAR_MONTH_FORMAT")
    return str(year)
