from django.urls import path, re_path

from resolver.resolution import views

urlpatterns = [
    path("urn/<path:text>", views.resolution_page, name="urn"),
    re_path(r"^(?P<text>[uU][rR][nN]:.+)$", views.resolution_page),
    path("resolve", views.resolution_page, name="resolve"),
]
