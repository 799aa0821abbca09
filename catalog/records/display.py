"""Values as the pages of every kind show them, in the reader's language."""

import datetime
from urllib.parse import urlencode

from django.urls import reverse
from django.utils.formats import date_format
from django.utils.translation import get_language

from catalog.formats.languages import language_code, language_name


def language_label(code: str) -> str:
    """Name a language. An unknown code is returned as it is."""
    return language_name(language_code(code) or code, get_language() or "en")


def date_label(text: str) -> str:
    """Write out YYYY, YYYY-MM or YYYY-MM-DD, as precisely as it is known."""
    if "-" not in text:
        return text
    year, month, *day = map(int, text.split("-"))
    form = "DATE_FORMAT" if day else "YEAR_MONTH_FORMAT"
    return date_format(datetime.date(year, month, *day or [1]), form)


def search_link(**arguments: str) -> str:
    """Return the address of the search page with these arguments."""
    return f"{reverse('search')}?{urlencode(arguments)}"
