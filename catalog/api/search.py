"""The search page's JSON twin: the same parameters, the same results."""

from typing import Any

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from catalog.laws.api.serializers import FORCE
from catalog.laws.labels import FORCES
from catalog.records.addresses import absolute
from catalog.records.models import Record
from catalog.search.results import search
from catalog.search.schema import facets
from catalog.search.url_state import LARGEST_PAGE, OTHER_SORTS, SORTS, SearchState


class SearchCopySerializer(serializers.Serializer[Any]):
    identifier = serializers.CharField()
    collection = serializers.CharField(help_text="The short name of the collection that has it.")
    url = serializers.CharField()


class PassageSerializer(serializers.Serializer[Any]):
    file = serializers.CharField(help_text="The attachment's name.")
    page = serializers.IntegerField(allow_null=True, help_text="Null if the file has no pages.")
    text = serializers.CharField()
    url = serializers.CharField(help_text="The record's page, with the file open there.")


class SearchResultSerializer(SearchCopySerializer):
    kind = serializers.CharField()
    title = serializers.CharField()
    summary = serializers.CharField()
    date = serializers.CharField(help_text="A year, a month, a day, or empty.")
    copies = SearchCopySerializer(many=True, help_text="Of this publication, this one included.")
    passage = PassageSerializer(required=False, help_text="If it was found by the words of a file.")
    force = serializers.ChoiceField(list(FORCES), allow_null=True, help_text=FORCE)


class FacetValueSerializer(serializers.Serializer[Any]):
    value = serializers.CharField()
    label = serializers.CharField()  # type: ignore[assignment]
    count = serializers.IntegerField()


class SearchSerializer(serializers.Serializer[Any]):
    count = serializers.IntegerField()
    next = serializers.CharField(allow_null=True)
    previous = serializers.CharField(allow_null=True)
    results = SearchResultSerializer(many=True)
    facets = serializers.DictField(child=FacetValueSerializer(many=True))
    did_you_mean = serializers.CharField(allow_null=True)
    incomplete = serializers.BooleanField(help_text="The index is being built.")


def _parameters() -> list[OpenApiParameter]:
    single = {
        "q": 'Words, "a phrase", -word, field:word, a citation, a URN or an ISBN.',
        "year_from": "The first year.",
        "year_to": "The last year.",
        "sort": f"One of {', '.join([*SORTS, *OTHER_SORTS])}.",
        "page": "From 1.",
        "page_size": f"Up to {LARGEST_PAGE}.",
    }
    repeated = "A facet's value. Repeat it for alternatives; `-{0}` excludes."
    return [
        *(OpenApiParameter(name, description=text) for name, text in single.items()),
        *(OpenApiParameter(n, many=True, description=repeated.format(n)) for n in facets()),
    ]


class SearchView(APIView):
    @extend_schema(
        operation_id="search",
        summary="Search all kinds",
        description="No input is an error: a parameter that cannot be understood is left out.",
        parameters=_parameters(),
        responses=SearchSerializer,
    )
    def get(self, request: Request) -> Response:
        results = search(SearchState.from_query(request.query_params))

        def link(state: SearchState | None) -> str | None:
            return absolute(request, request.path + state.query_string) if state else None

        def copy(record: Record) -> dict[str, Any]:
            url = absolute(request, record.get_absolute_url())
            return {
                "identifier": record.identifier,
                "collection": record.collection.slug,
                "url": url,
            }

        def passage(record: Record) -> dict[str, Any]:
            if not (found := results.passages.get(record.pk)):
                return {}
            place = {"file": found.file.name, "page": found.page}
            return {"passage": place | {"text": found.text, "url": absolute(request, found.path)}}

        hits = [
            copy(hit.record)
            | {
                "kind": hit.record.kind,
                "title": hit.record.label,
                "summary": hit.document.summary,
                "date": hit.document.date,
                "copies": [copy(each) for each in hit.copies],
                "force": hit.force,
            }
            | passage(hit.record)
            for hit in results.hits
        ]
        counts = {
            facet.name: [{"value": v.value, "label": v.label, "count": v.total} for v in values]
            for facet, values in results.facets
        }
        return Response(
            {
                "count": results.count,
                "next": link(results.next),
                "previous": link(results.previous),
                "results": hits,
                "facets": counts,
                "did_you_mean": results.correction and results.correction.text,
                "incomplete": results.is_partial,
            }
        )
