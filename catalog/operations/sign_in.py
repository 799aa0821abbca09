"""Limits on guessing passwords. The count is in the database, so it holds across nodes."""

import datetime
import ipaddress
import logging
from typing import Any

from django.contrib.auth.backends import ModelBackend
from django.db.models import Q
from django.http import HttpRequest
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _

from catalog.operations.models import SignInAttempt
from catalog.operations.proxies import parse_address
from catalog.operations.refusals import Refused

logger = logging.getLogger(__name__)

MINUTES = 15
# Wrong passwords in that time. The first is low and the last high, so that one stranger
# cannot lock a librarian out.
FOR_ACCOUNT_FROM_CLIENT = 5
FROM_CLIENT = 30
FOR_ACCOUNT = 100


def _client(request: HttpRequest) -> str:
    address = parse_address(request.META.get("REMOTE_ADDR", ""))
    if isinstance(address, ipaddress.IPv6Address):
        # One subscriber has a whole /64.
        return str(ipaddress.IPv6Network((int(address), 64), strict=False))
    return str(address or "")


class LimitedBackend(ModelBackend):
    def authenticate(
        self,
        request: HttpRequest | None,
        username: str | None = None,
        password: str | None = None,
        **more: Any,
    ) -> Any:
        if request is None or username is None:
            return super().authenticate(request, username, password, **more)
        account = salted_hmac("sign-in", ascii(username.casefold()), algorithm="sha256").hexdigest()
        client = _client(request)
        start = timezone.now() - datetime.timedelta(minutes=MINUTES)
        SignInAttempt.objects.filter(at__lt=start).delete()
        # Counted before the password is checked, so that guesses sent together gain nothing.
        attempt = SignInAttempt.objects.create(account=account, client=client)
        same = Q(account=account, client=client)
        limits = (
            (same, FOR_ACCOUNT_FROM_CLIENT),
            (Q(client=client), FROM_CLIENT),
            (Q(account=account), FOR_ACCOUNT),
        )
        if any(SignInAttempt.objects.filter(alike).count() > most for alike, most in limits):
            attempt.delete()
            logger.warning("Sign-in from %s refused: too many wrong passwords.", client)
            message = _("Too many wrong passwords. Wait {minutes} minutes and try again.")
            raise Refused(429, message.format(minutes=MINUTES), MINUTES * 60)
        user = super().authenticate(request, username, password, **more)
        if user is None:
            logger.warning("Wrong name or password from %s.", client)
        else:
            SignInAttempt.objects.filter(same).delete()
            logger.info("%s signed in from %s.", user.get_username(), client)
        return user
