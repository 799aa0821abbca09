from django.urls import path

from catalog.operations.health import health

urlpatterns = [path("healthz", health, name="health")]
