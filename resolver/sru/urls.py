from django.urls import re_path

from resolver.sru.views import sru

urlpatterns = [
    re_path(r"^sru/?$", sru, name="sru"),
    re_path(r"^busca/SRU/?$", sru),
]
