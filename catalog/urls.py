from django.contrib import admin
from django.urls import include, path

urlpatterns = [
    path("admin/", admin.site.urls),
    path("", include("catalog.operations.urls")),
    path("", include("catalog.api.urls")),
    path("", include("oai.urls")),
    path("", include("resolver.urls")),
]
