"""The addresses of the comics' own public pages."""

from django.urls import path, re_path

from catalog.comics.rules import SCHEMA_PATH
from catalog.comics.views import collector, schema, series

urlpatterns = [
    path(SCHEMA_PATH.lstrip("/"), schema.pre_papuq_schema),
    path("comics/series", series.series_list, name="comics-series-list"),
    re_path(r"^comics/series/(?P<slug>[\w/-]+)$", series.series_page, name="comics-series"),
    path("comics/collectors", collector.collectors_page, name="comics-collectors"),
    path("comics/collectors/<slug:code>", collector.collector_page, name="comics-collector"),
]
