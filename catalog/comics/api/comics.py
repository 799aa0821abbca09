"""The REST route of comics, and its filters."""

from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from catalog.comics.api.serializers import ComicSerializer
from catalog.comics.formats import codes
from catalog.comics.formats.names import in_reading_order, person
from catalog.comics.formats.numbers import bare_number, bare_volume
from catalog.comics.models import Name
from catalog.comics.rows import name_key
from catalog.formats.countries import country_code
from catalog.formats.languages import language_code
from catalog.rest.filters import DateFilter, RecordFilter, TextFilter, WholeNumberFilter
from catalog.rest.viewsets import RecordViewSet

_ANY_SPELLING = _("The whole name; case, accents and punctuation do not matter.")


def _naming(field: str, value: str) -> Q:
    return Q(pk__in=Name.objects.filter(field=field, key=name_key(field, value)).values("comic"))


def _with_isbn(text: str) -> Q:
    code = codes.compact(text)
    if not codes.is_isbn(code):
        return Q(pk__in=[])
    return Q(*(("isbns__contains", form) for form in codes.isbn_forms(code)), _connector=Q.OR)


def _collected_by(name: str) -> Q:
    by_number = Q(collection__collector=name) if name.isdecimal() and len(name) < 18 else Q()
    return Q(collection__slug=name) | Q(collection__name=name) | Q(holder=name) | by_number


class ComicFilter(RecordFilter):
    title = TextFilter(_ANY_SPELLING, where=lambda title: _naming("series", title))
    volume = TextFilter(
        _("The volume."), where=lambda text: Q(volume__in=[text, bare_volume(text)])
    )
    number = TextFilter(
        _("The issue's number."), where=lambda text: Q(number__in=[text, bare_number(text)])
    )
    publisher = TextFilter(_ANY_SPELLING, where=lambda name: _naming("publisher", name))
    date = DateFilter()
    year = WholeNumberFilter(_("The year of the date."))
    language = TextFilter(
        _("A name or a code."), where=lambda text: Q(languages__contains=language_code(text) or "?")
    )
    country = TextFilter(
        _("A name or a code."), where=lambda text: Q(country=country_code(text) or text)
    )
    isbn = TextFilter(_("With 10 digits or 13."), where=_with_isbn)
    issn = TextFilter(
        _("With or without its hyphen."),
        where=lambda text: Q(issns__contains=codes.compact(text).rjust(8, "?")),
    )
    character = TextFilter(_ANY_SPELLING, where=lambda name: _naming("character", name))
    creator = TextFilter(
        _("Someone with any role, by the whole name in either order."),
        where=lambda name: _naming("creator", in_reading_order(person("", name))),
    )
    collector = TextFilter(_("The collector's name, code or id."), where=_collected_by)


class ComicViewSet(RecordViewSet):
    kind = "comic"
    serializer_class = ComicSerializer
    filterset_class = ComicFilter
