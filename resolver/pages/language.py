"""The language switch: a plain link, so that public pages need no session and no CSRF cookie."""

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseRedirect
from django.utils.http import url_has_allowed_host_and_scheme

_YEAR = 365 * 24 * 60 * 60


def switch_language(request: HttpRequest, code: str) -> HttpResponse:
    if code not in dict(settings.LANGUAGES):
        raise Http404
    back = request.GET.get("next", "")
    is_here = back.startswith("/") and url_has_allowed_host_and_scheme(back, None)
    response = HttpResponseRedirect(back if is_here and back.isprintable() else "/")
    response.set_cookie(
        settings.LANGUAGE_COOKIE_NAME, code, _YEAR, secure=request.is_secure(), samesite="Lax"
    )
    return response
