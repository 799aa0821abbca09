from django.urls import re_path

from catalog.api.openapi import schema_view
from catalog.api.reference import reference_page
from catalog.api.routes import RootView, file_routes, router
from catalog.api.search import SearchView

urlpatterns = [
    re_path(r"^api/schema/?$", schema_view, name="api-schema"),
    re_path(r"^api/docs/?$", reference_page, name="api-docs"),
    re_path(r"^api/v1/?$", RootView.as_view(), name="api-root"),
    *file_routes,
    *router.urls,
    re_path(r"^api/v1/search/?$", SearchView.as_view(), name="api-search"),
]
