"""The Content-Security-Policy: scripts and styles come from this site's files and nowhere else."""

import base64
import hashlib

from django.conf import settings
from django.http import HttpRequest
from django.http.response import HttpResponseBase

from catalog.operations.middleware import Middleware

# The one inline style in Django's admin, on lists that have no actions.
_ADMIN_STYLE = b"\n      #changelist table thead th:first-child {width: inherit}\n    "
_ADMIN_STYLE_HASH = base64.b64encode(hashlib.sha256(_ADMIN_STYLE).digest()).decode()

POLICY = "; ".join(
    [
        "default-src 'none'",
        "script-src 'self'",
        f"style-src 'self' 'sha256-{_ADMIN_STYLE_HASH}'",
        "img-src 'self' data:",
        "font-src 'self'",
        "connect-src 'self'",
        # A record's page frames the PDF that it holds.
        "frame-src 'self'",
        "form-action 'self'",
        "base-uri 'none'",
        "frame-ancestors 'none'",
    ]
)


class ContentPolicyMiddleware(Middleware):
    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        response = self.get_response(request)
        # Django's debug pages have their styles and scripts inline.
        if not (settings.DEBUG and response.status_code in (404, 500)):
            response.setdefault("Content-Security-Policy", POLICY)
        return response
