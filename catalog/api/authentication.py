from contextlib import suppress
from typing import Any

from django.db import DatabaseError, transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from rest_framework import authentication, exceptions
from rest_framework.request import Request

from catalog.api.models import Token, digest_of


class TokenAuthentication(authentication.BaseAuthentication):
    """`Authorization: Bearer KEY` or `Authorization: Token KEY`. Sessions play no part."""

    def authenticate(self, request: Request) -> tuple[Any, Token] | None:
        scheme, _space, key = request.headers.get("Authorization", "").strip().partition(" ")
        if scheme.lower() not in ("bearer", "token"):
            return None
        token = Token.objects.select_related("user").filter(digest=digest_of(key.strip())).first()
        if token is None or not token.is_valid:
            raise exceptions.AuthenticationFailed(
                _("This token is unknown, expired or revoked. Make a new one in the admin.")
            )
        # By the day, so that reading seldom waits for a writer.
        if token.last_used != (today := timezone.localdate()):
            with suppress(DatabaseError), transaction.atomic():
                Token.objects.filter(pk=token.pk).update(last_used=today)
        return token.user, token

    def authenticate_header(self, request: Request) -> str:
        return 'Bearer realm="Acervo"'
