from django.urls import path

from resolver.pages import language, record, search

urlpatterns = [
    path("", search.results_page, name="home"),
    path("search", search.results_page, name="search"),
    path("language/<slug:code>", language.switch_language, name="language"),
    path("records/<path:name>", record.record_page, name="record"),
]
