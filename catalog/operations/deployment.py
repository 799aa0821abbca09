"""What `acervo check --deploy` adds to Django's own checks."""

from typing import Any

from django.conf import settings
from django.core import checks


def check_deployment(**options: Any) -> list[checks.CheckMessage]:
    if settings.SECURE_SSL_REDIRECT:
        return []
    return [
        checks.Warning(
            "The site has no HTTPS address.",
            hint="Set ACERVO_BASE_URL to it, such as https://acervo.example.org. "
            "That also settles Django's warnings about HSTS, redirects and cookies.",
            id="acervo.W001",
        )
    ]
