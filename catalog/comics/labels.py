"""What people see in place of codes."""

from django.utils.translation import get_language, gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from catalog.comics.fields import FIELDS
from catalog.comics.formats import record, roles
from catalog.formats.countries import country_name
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


def country(code: str) -> str:
    return country_name(code, get_language() or "en")


def decade(year: str) -> str:
    return gettext("{decade}s").format(decade=year)
