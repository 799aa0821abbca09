"""What every REST resource does: public reads, filters, paging and conditional requests."""

import datetime
from collections.abc import Callable
from typing import Any

from django.db.models import QuerySet
from django.utils.decorators import method_decorator
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import conditional_page
from django.views.decorators.vary import vary_on_headers
from django_filters.rest_framework import DjangoFilterBackend, FilterSet
from rest_framework import permissions, viewsets
from rest_framework.request import Request
from rest_framework.response import Response

from catalog.formats.oai_responses import datestamp
from catalog.formats.problems import warning
from catalog.records.addresses import absolute
from catalog.records.models import Collection
from catalog.records.write.cleaning import digest
from catalog.records.write.clock import safe_moment
from catalog.rest.conditions import etag
from catalog.rest.errors import described
from catalog.rest.paging import CursorPaging
from catalog.rest.parsing import JsonParser
from catalog.rest.schema import ResourceSchema

# The records that changed, and how to show a page of them.
Changes = tuple[QuerySet[Any], Callable[[Any], Any]]


class EditorsWrite(permissions.BasePermission):
    """Lets anyone read, and editors write. The write path checks which collections."""

    message = _("You are not an editor of any collection.")

    def has_permission(self, request: Request, view: Any) -> bool:
        if request.method in permissions.SAFE_METHODS or request.user.is_superuser:
            return True
        return Collection.objects.editable_by(request.user).exists()


@method_decorator([conditional_page, vary_on_headers("Authorization")], "dispatch")
class Resource(viewsets.GenericViewSet):
    permission_classes = [EditorsWrite]
    parser_classes = [JsonParser]
    pagination_class = CursorPaging
    filter_backends = [DjangoFilterBackend]
    filterset_class: type[FilterSet]
    lookup_url_kwarg = "id"
    schema = ResourceSchema()
    # For the schema: what a detail route takes, and the shape of a deletion if it lists changes.
    key_description: Any = ""
    tombstone_class: Any = None

    def list(self, request: Request) -> Response:
        # Read before the rows, so that whatever they lack is stamped no earlier.
        extra: dict[str, Any] = {"as_of": datestamp(safe_moment()[0])}
        rows = self.filter_queryset(self.get_queryset())
        show: Callable[[Any], Any] = self.show_page
        chosen = self.filterset_class(request.query_params, rows).form
        if chosen.is_valid() and (since := chosen.cleaned_data.get("changed_since")):
            rows, show = self.changes(rows, since)
            self.paginator.ordering = "sequence"  # type: ignore[union-attr]
        known = {*chosen.fields, "cursor", "page_size", "format"}
        if unknown := [name for name in request.query_params if name not in known]:
            extra["warnings"] = described(
                warning(
                    "filter-unknown", "", "There is no filter “{name}”; it was ignored.", name=n
                )
                for n in unknown
            )
        response = self.get_paginated_response(show(self.paginate_queryset(rows)))
        response.data = extra | response.data
        # `as_of` moves each second, and an earlier one is always safe to keep.
        response["ETag"] = f"W/{etag(digest({**response.data, 'as_of': None}))}"
        return response

    def as_created(self, response: Response, key: object) -> Response:
        """Give a response the status 201 and the address of what was made."""
        response.status_code = 201
        response["Location"] = absolute(self.request, f"/api/v1/{self.basename}/{key}/")
        return response

    def show_page(self, rows: Any) -> Any:
        return self.get_serializer(rows, many=True).data

    def changes(self, matching: QuerySet[Any], since: datetime.datetime) -> Changes:
        """Answer `changed_since`, among the rows that match the other filters."""
        raise NotImplementedError

    def options(self, request: Any, *args: Any, **kwargs: Any) -> Response:
        """Answer with only the Allow header; the schema says the rest."""
        return Response()
