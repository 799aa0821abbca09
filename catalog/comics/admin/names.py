"""The page on which duplicate names are found and merged."""

from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db.models import Count, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from django.utils.translation import gettext as _

from catalog.comics import labels
from catalog.comics.models import Name
from catalog.comics.renaming import merge_names
from catalog.formats import xml
from catalog.formats.text import collapse, words
from catalog.records.admin.access import admin_origin
from catalog.records.admin.record import RecordAdmin
from catalog.records.admin.reporting import report
from catalog.records.models import Status

_LISTED = 200


def _typed(text: str) -> str:
    return collapse(xml.without_forbidden(text))


def _listed(names: QuerySet[Name], query: str) -> list[dict[str, Any]]:
    """List the names that match the query or, with none, those spelt in several ways."""
    if query:
        for word in words(query)[:10]:
            names = names.filter(key__contains=word)
    else:
        spellings = names.values("key").annotate(spellings=Count("value", distinct=True))
        names = names.filter(key__in=spellings.filter(spellings__gt=1).values("key"))
    counted = names.values("key", "value").annotate(comics=Count("pk"))
    return [dict(each) for each in counted.order_by("key", "-comics", "value")[: _LISTED + 1]]


def _merge(request: HttpRequest, names: QuerySet[Name], field: str) -> None:
    """Merge the ticked names into the typed one, or into the commonest of them."""
    old = list(filter(None, map(xml.without_forbidden, request.POST.getlist("old"))))
    typed = _typed(request.POST.get("name", ""))
    if not old or not (typed or len(old) > 1):
        messages.error(request, _("Tick two or more names, or tick one and type its new spelling."))
        return
    used = names.filter(value__in=old).values("value").annotate(comics=Count("pk"))
    commonest = used.order_by("-comics", "value").first()
    if commonest is None:
        messages.error(request, _("None of your comics has these names now."))
        return
    name = typed or commonest["value"]
    note = _("Names merged into “{name}”").format(name=name)
    messages.success(request, note)
    report(request, merge_names(names, field, old, name, admin_origin(request, note=note)))


def names_page(comics: RecordAdmin, request: HttpRequest) -> HttpResponse:
    """Show the duplicate names in the user's comics, or merge those that were posted."""
    if not comics.has_change_permission(request):
        raise PermissionDenied
    field = request.GET.get("field", "")
    field = field if field in labels.NAMES else "creator"
    own = comics.own_collections(request).values("pk")
    names = Name.objects.filter(field=field, comic__collection__in=own, comic__status=Status.LIVE)
    if request.method == "POST":
        _merge(request, names, field)
        return redirect(request.get_full_path())
    query = _typed(request.GET.get("q", ""))
    listed = _listed(names, query)
    context = comics.admin_site.each_context(request) | {
        "title": _("Merge duplicate names"),
        "opts": comics.opts,
        "fields": labels.NAMES,
        "field": field,
        "query": query,
        "names": listed[:_LISTED],
        "has_more": len(listed) > _LISTED,
    }
    return TemplateResponse(request, "admin/comics/names.html", context)
