"""What people see in place of codes."""

import datetime

from django.utils import formats
from django.utils.translation import get_language, gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from catalog.comics.formats import record
from catalog.comics.formats.draft import ROLE_FIELDS
from catalog.formats.countries import country_name
from catalog.formats.languages import language_name

ROLES = {
    "aut": _("Writer"),
    "ill": _("Illustrator"),
    "clr": _("Colourist"),
    "cll": _("Letterer"),
    "drm": _("Inker"),
    "trl": _("Translator"),
    "edt": pgettext_lazy("role in a comic", "Editor"),
    "com": _("Compiler"),
    "ctb": _("Contributor"),
}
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
COLUMNS = {field: ROLES[code] for field, code in ROLE_FIELDS.items()} | {
    "publisher": PUBLISHER,
    "other_title": _("Other title"),
    "language": _("Language"),
    "isbn": "ISBN",
    "issn": "ISSN",
    "character": _("Character"),
    "collector": _("Collector"),
    "series": _("Series"),
    "full_title": _("Title with its number"),
    "edition": _("Number, or volume/number"),
    "month": _("Month"),
    "day": _("Day"),
    "barcode": _("Barcode"),
    "format": _("Physical description"),
    "forename": _("Creator's forename"),
    "surname": _("Creator's surname"),
    "names": _("People, with or without roles"),
    "role": _("Role"),
    "topics": _("Subject headings"),
    "details": _("Note under the column's header"),
    "owned": _("Copies held"),
    "wanted": _("On the wish list"),
    "status": _("Held or wanted"),
    "contact": _("Collector's contact"),
    "private": _("Private: not imported"),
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
