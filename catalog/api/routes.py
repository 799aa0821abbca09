"""The resources under /api/v1/: this app's own, and those that the kinds name."""

from django.utils.module_loading import import_string
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter
from rest_framework.views import APIView

from catalog.api.collections import CollectionViewSet
from catalog.api.publishers import PublisherViewSet
from catalog.records.addresses import absolute
from catalog.records.kinds import all_kinds
from catalog.rest.attachment_views import attachment_routes
from catalog.rest.viewsets import RecordViewSet

RESOURCES = {
    **{name: import_string(path) for kind in all_kinds() for name, path in kind.viewsets.items()},
    "publishers": PublisherViewSet,
    "collections": CollectionViewSet,
}

router = SimpleRouter()
# A redirect to the address with the slash would lose the body of a write.
router.trailing_slash = "/?"
for _name, _viewset in RESOURCES.items():
    router.register(f"api/v1/{_name}", _viewset, basename=_name)

file_routes = [
    route
    for name, viewset in RESOURCES.items()
    if issubclass(viewset, RecordViewSet)
    for route in attachment_routes(name, viewset)
]


class RootView(APIView):
    @extend_schema(exclude=True)
    def get(self, request: Request) -> Response:
        paths = {name: f"/api/v1/{name}/" for name in RESOURCES}
        paths |= {name: f"/api/v1/{name}" for name in ("search", "resolve", "citations", "text")}
        paths |= {name: f"/api/{name}" for name in ("schema", "docs")}
        return Response({name: absolute(request, path) for name, path in paths.items()})
