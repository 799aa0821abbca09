from django.urls import re_path

from catalog.api.search import SearchView

urlpatterns = [
    re_path(r"^api/v1/search/?$", SearchView.as_view(), name="api-search"),
]
