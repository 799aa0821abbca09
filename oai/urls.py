from django.urls import path

from oai.provider.views import endpoint

urlpatterns = [
    path("oai", endpoint, name="oai"),
    path("oai/", endpoint),
    # The LexML Kit's address.
    path("oai/oai2.do", endpoint),
]
