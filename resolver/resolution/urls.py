from django.urls import path, re_path

from resolver.resolution import api, linker, text_api, views

urlpatterns = [
    path("urn/<path:text>", views.resolution_page, name="urn"),
    re_path(r"^(?P<text>[uU][rR][nN](?::|%3[aA]).+)$", views.resolution_page),
    path("resolve", views.resolution_page, name="resolve"),
    path("citations", linker.linker_page, name="citations"),
    re_path(r"^api/v1/resolve/?$", api.ResolveView.as_view(), name="api-resolve"),
    re_path(r"^api/v1/citations/?$", api.CitationsView.as_view(), name="api-citations"),
    re_path(r"^api/v1/text/?$", text_api.TextView.as_view(), name="api-text"),
]
