"""The route of theses, and its filters."""

from typing import Any

from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from catalog.rest.filters import DateFilter, RecordFilter, TextFilter, WholeNumberFilter
from catalog.rest.viewsets import RecordViewSet
from catalog.theses.api.serializers import ThesisSerializer
from catalog.theses.formats import record as thesis
from catalog.theses.formats.degrees import read_degree
from catalog.theses.formats.people import inverted, read_name
from catalog.theses.formats.texts import short_code
from catalog.theses.models import CommitteeMember, ThesisFile


def _named(column: str, name: str) -> Q:
    """Match a name in either order: `Ana Souza` or `Souza, Ana`."""
    spellings = (name, inverted(read_name(name)))
    return Q(*((f"{column}__icontains", each) for each in spellings), _connector=Q.OR)


def _seated(name: str, **seat: Any) -> Q:
    return Q(pk__in=CommitteeMember.objects.filter(_named("name", name), **seat).values("thesis"))


class ThesisFilter(RecordFilter):
    title = TextFilter(_("The whole title."), lookup="iexact")
    author = TextFilter(_("A name, or part of one."), where=lambda name: _named("author", name))
    advisor = TextFilter(
        _("A name, or part of one."),
        where=lambda name: _seated(name, role__in=(thesis.ADVISOR, thesis.COADVISOR)),
    )
    committee = TextFilter(_("A name, or part of one."), where=_seated)
    degree = TextFilter(
        _("A key such as master, or a name such as Mestrado."),
        where=lambda text: Q(degree=read_degree(text).degree or text),
    )
    programme = TextFilter(_("The whole name."), lookup="iexact")
    institution = TextFilter(_("A name, or part of one."), lookup="icontains")
    date = DateFilter()
    year = WholeNumberFilter(_("The year of the date."))
    language = TextFilter(
        _("A name or a code."), where=lambda text: Q(language=short_code(text) or text)
    )
    url = TextFilter(
        _("The address of any of its files."),
        where=lambda url: Q(pk__in=ThesisFile.objects.filter(url=url).values("thesis")),
    )


class ThesisViewSet(RecordViewSet):
    kind = "thesis"
    serializer_class = ThesisSerializer
    filterset_class = ThesisFilter
