from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from catalog.records.addresses import absolute
from catalog.search.results import search
from catalog.search.state import SearchState


class SearchView(APIView):
    def get(self, request: Request) -> Response:
        results = search(SearchState.from_query(request.query_params))
        following = results.next and absolute(request, request.path + results.next.query_string)
        hits = [
            {
                "identifier": hit.record.identifier,
                "kind": hit.record.kind,
                "title": hit.record.label,
                "url": absolute(request, hit.record.get_absolute_url()),
            }
            for hit in results.hits
        ]
        facets = {
            facet.name: [{"value": v.value, "label": v.label, "count": v.total} for v in values]
            for facet, values in results.facets
        }
        return Response(
            {"count": results.count, "next": following, "results": hits, "facets": facets}
        )
