"""The address of a thesis's citation files."""

from django.urls import re_path

from catalog.theses.views import download

urlpatterns = [
    re_path(r"^theses/(?P<pk>[0-9]{1,18})\.(?P<suffix>[a-z]+)$", download, name="thesis-citation")
]
