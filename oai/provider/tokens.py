"""Resumption tokens: the whole state of a list, signed, so that any node can continue it."""

import hmac

import msgspec
from django.utils.http import urlsafe_base64_decode, urlsafe_base64_encode

from catalog.db.prepared import fetch
from catalog.records.models import Site
from oai.provider.arguments import ProtocolError


class Position(msgspec.Struct, array_like=True, frozen=True):
    prefix: str
    set: str
    # Sequence numbers: the last one sent, and the last one in the list.
    after: int
    last: int
    # Whether the harvester gave `until`.
    bounded: bool
    cursor: int = 0
    size: int = 0


def signing_key() -> bytes:
    [(key,)] = fetch(Site, "SELECT signing_key FROM {table}") or [(Site.load().signing_key,)]
    return key.encode()


def _signature(payload: str, key: bytes) -> str:
    return urlsafe_base64_encode(hmac.digest(key, payload.encode(), "sha256")[:12])


def write_token(position: Position, key: bytes) -> str:
    payload = urlsafe_base64_encode(msgspec.json.encode(position))
    return f"{payload}.{_signature(payload, key)}"


def read_token(token: str, key: bytes) -> Position:
    payload, _, signature = token.strip().partition(".")
    if not (token.isascii() and hmac.compare_digest(signature, _signature(payload, key))):
        raise ProtocolError(
            "badResumptionToken", "This token was not issued here. Start the list again."
        )
    return msgspec.json.decode(urlsafe_base64_decode(payload), type=Position)
