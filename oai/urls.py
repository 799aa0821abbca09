from django.urls import path

from oai.provider.views import endpoint, ping

urlpatterns = [
    path("oai", endpoint, name="oai"),
    path("oai/", endpoint),
    # The LexML Kit's addresses.
    path("oai/oai2.do", endpoint),
    path("oai/sfstatus/ping", ping),
]
