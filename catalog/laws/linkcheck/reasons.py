"""Why a link failed, in words."""

from django.utils.translation import gettext_lazy as _

_REASONS = {
    "address": _("the address is malformed"),
    "certificate": _("the site's certificate is not valid"),
    "connection": _("the connection failed"),
    "host": _("the site could not be reached for other links"),
    "name": _("the site's name was not found"),
    "private": _("it leads to an address that is not public"),
    "redirects": _("it redirects without end"),
    "robots": _("the site's robots.txt forbids the visit"),
    "scheme": _("it leads to an address that is not http or https"),
    "timeout": _("the site took too long to answer"),
}


def in_words(reason: str) -> str:
    return str(_REASONS.get(reason, f"HTTP {reason}"))
