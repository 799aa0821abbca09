"""The client's address and scheme. Only a configured proxy is believed about either."""

import ipaddress

from django.conf import settings
from django.http import HttpRequest
from django.http.response import HttpResponseBase

from catalog.operations.middleware import Middleware

Address = ipaddress.IPv4Address | ipaddress.IPv6Address


def parse_address(text: str) -> Address | None:
    try:
        address = ipaddress.ip_address(text.strip())
    except ValueError:
        return None
    return getattr(address, "ipv4_mapped", None) or address


def _is_proxy(address: Address | None) -> bool:
    return address is not None and any(address in net for net in settings.ACERVO_TRUSTED_PROXIES)


class ProxyMiddleware(Middleware):
    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        meta = request.META
        # A peer on a Unix socket has no address, and is on this machine.
        client = parse_address(meta.get("REMOTE_ADDR") or "127.0.0.1")
        said = meta.get("HTTP_X_FORWARDED_PROTO", "") if _is_proxy(client) else ""
        scheme = said.rpartition(",")[2].strip().lower()
        if scheme in ("http", "https"):
            meta["wsgi.url_scheme"] = scheme
        elif settings.ACERVO_BASE_URL.lower().startswith("https:"):
            # Taking it for plain HTTP would redirect for ever behind a proxy that says nothing.
            meta["wsgi.url_scheme"] = "https"
        # Each proxy appends its peer; what stands before the first stranger is hearsay.
        hops = meta.get("HTTP_X_FORWARDED_FOR", "").split(",")
        while _is_proxy(client) and hops and (earlier := parse_address(hops.pop())):
            client = earlier
        meta["REMOTE_ADDR"] = str(client or "")
        return self.get_response(request)
