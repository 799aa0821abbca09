from django.urls import path

from resolver.pages import record, search

urlpatterns = [
    path("", search.results_page, name="home"),
    path("search", search.results_page, name="search"),
    path("records/<path:name>", record.record_page, name="record"),
]
