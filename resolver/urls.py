from django.urls import include, path

from catalog.records.kinds import all_kinds

urlpatterns = [
    path("", include("resolver.pages.urls")),
    path("", include("resolver.resolution.urls")),
    path("", include("resolver.sru.urls")),
    *(path("", include(kind.pages.urls)) for kind in all_kinds() if kind.pages.urls),
]
