"""The REST route of laws, and its filters."""

from typing import Any

from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from catalog.formats.lexml.naming import keys_for, read_number
from catalog.formats.lexml.vocabulary import AUTHORITY, LOCALITY, TYPE
from catalog.formats.problems import InputError
from catalog.formats.urn import Urn
from catalog.formats.urn_matching import nickname_key
from catalog.laws.api.serializers import LawSerializer
from catalog.laws.force.marks import stored_force
from catalog.laws.labels import FORCES
from catalog.laws.models import Item
from catalog.profiles.terms import current_vocabulary
from catalog.rest.errors import Refused
from catalog.rest.filters import (
    ChoicesFilter,
    DateFilter,
    RecordFilter,
    TextFilter,
    WholeNumberFilter,
)
from catalog.rest.viewsets import RecordViewSet


def read_urn(text: str, field: str) -> Urn:
    """Read a URN, or refuse the request with an error at `field`."""
    try:
        return Urn.read(text)[0]
    except InputError as failure:
        raise Refused(failure.problem.at(field)) from None


def named_by(text: str, field: str = "urn", work: str = "work", whole: str = "urn") -> Q:
    """Match the rows that a URN names. A work's URN also finds its versions and fragments."""
    urn = read_urn(text, field)
    return Q(**{work: str(urn.work)}) & (Q() if urn == urn.work else Q(**{whole: str(urn)}))


def _term(scheme: str, help_text: object) -> TextFilter:
    def where(name: str) -> Q:
        return Q(**{f"{scheme}__in": [name, *keys_for(scheme, name, current_vocabulary())]})

    return TextFilter(help_text, where=where)


def _numbered(text: str) -> Q:
    number = read_number(text, "", []) or text
    # The key is what the index holds.
    keys = [number.partition(",")[0].lstrip("0") or "0", nickname_key(number)]
    return Q(number_key__in=keys, number__in=[text, number])


class LawFilter(RecordFilter):
    urn = TextFilter(_("A URN. That of a work also finds its versions."), where=named_by)
    locality = _term(LOCALITY, _("The locality's key or name."))
    authority = _term(AUTHORITY, _("The authority's key or name."))
    type = _term(TYPE, _("The type's key or name."))
    date = DateFilter()
    year = WholeNumberFilter(_("The year of the date."))
    number = TextFilter(_("8078 and 8.078 are the same."), where=_numbered)
    title = TextFilter(_("The whole epígrafe."))
    nickname = TextFilter(_("The whole first nickname."))
    force = ChoicesFilter(FORCES)
    gazette_date = DateFilter()
    end_date = DateFilter()
    url = TextFilter(
        _("The address of any of its Items."),
        where=lambda url: Q(pk__in=Item.objects.filter(url=url).values("law")),
    )
    publisher = WholeNumberFilter(
        _("The LexML number of the publisher of any of its Items."),
        method=lambda laws, name, number: laws.filter(
            pk__in=Item.objects.filter(publisher=number).values("law")
        ),
    )


class LawViewSet(RecordViewSet):
    kind = "law"
    serializer_class = LawSerializer
    filterset_class = LawFilter
    has_profile = True

    def show_page(self, rows: Any) -> Any:
        context = {**self.get_serializer_context(), "forces": stored_force(rows)}
        return self.get_serializer(rows, many=True, context=context).data
