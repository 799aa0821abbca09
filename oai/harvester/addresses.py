"""A provider's base URL, from whatever was pasted."""

from urllib.parse import unquote, urlsplit

import httpx

from catalog.formats.links import is_web_address, percent_encoded
from catalog.formats.problems import InputError

LONGEST_ADDRESS = 1000
_ARGUMENTS = {"verb", "metadataPrefix", "set", "from", "until", "identifier", "resumptionToken"}


def base_url(pasted: str) -> str:
    """Return a pasted URL without its OAI-PMH arguments. Raises InputError if it is unusable.

    Other arguments stay: some providers live at `index.php?page=oai`.
    """
    try:
        parts = urlsplit(pasted.strip())
        own = [
            p for p in parts.query.split("&") if p and unquote(p.split("=")[0]) not in _ARGUMENTS
        ]
        url = parts._replace(
            path=percent_encoded(parts.path), query=percent_encoded("&".join(own)), fragment=""
        ).geturl()
        usable = is_web_address(url) and httpx.URL(url).host and parts.port != 0
        (parts.hostname or "").encode("idna")
    except (ValueError, httpx.InvalidURL):
        usable = False
    if not usable or len(url) > LONGEST_ADDRESS or parts.username is not None:
        # Not quoted, since it may hold a password.
        raise InputError(
            "address-invalid",
            "Give the provider's address, such as https://repositorio.example.org/oai, with no "
            "user name or password: it is published in each record's provenance.",
        )
    return url
