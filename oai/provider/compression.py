"""Compression, only when it is asked for (section 3.1.3).

Django's GZipMiddleware offers no deflate, and compresses even for `gzip;q=0`.
"""

import re
import zlib

# Coding: zlib's window setting for it.
CODINGS = {"gzip": 31, "deflate": 15}
_OFFER = re.compile(r"\s*([\w*-]+)\s*(?:;\s*q\s*=\s*([01](?:\.[0-9]*)?))?\s*")


def choose_coding(accept_encoding: str) -> str | None:
    offers = filter(None, map(_OFFER.fullmatch, accept_encoding.lower().split(",")))
    weights = {offer[1]: float(offer[2] or 1) for offer in offers}
    best = max(CODINGS, key=lambda coding: weights.get(coding, 0))
    return (
        best if weights.get(best, 0) > 0 and weights[best] >= weights.get("identity", 0) else None
    )


def compress(body: bytes, coding: str) -> bytes:
    # The fastest level: pages are so repetitive that the others gain little.
    return zlib.compress(body, 1, CODINGS[coding])
