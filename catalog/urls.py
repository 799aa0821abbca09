from django.contrib import admin
from django.urls import include, path, re_path

from catalog.api.answers import no_such_route

urlpatterns = [
    path("", include("oai.urls")),
    path("admin/", admin.site.urls),
    path("", include("catalog.operations.urls")),
    path("", include("catalog.api.urls")),
    path("", include("catalog.files.urls")),
    path("", include("resolver.urls")),
    re_path(r"^api/", no_such_route),
]
