from django.urls import re_path

from catalog.laws.text.views import lexml_text

urlpatterns = [re_path(r"^texts/(?P<pk>[0-9]{1,18})\.xml$", lexml_text, name="law-text-xml")]
