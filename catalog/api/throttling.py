import time
from typing import Any

from django.conf import settings
from django.core.cache.backends.locmem import LocMemCache
from rest_framework import throttling
from rest_framework.request import Request

_WINDOW = 60
# In each process's memory: counting in the database would make every read a write.
counts = LocMemCache("throttle", {"TIMEOUT": _WINDOW, "OPTIONS": {"MAX_ENTRIES": 100_000}})


class Throttle(throttling.BaseThrottle):
    """Limits the requests a minute of each user, or of each address that sends no token."""

    ends: float

    def allow_request(self, request: Request, view: Any) -> bool:
        if request.user.is_authenticated:
            caller, limit = f"user-{request.user.pk}", settings.ACERVO_API_TOKEN_RATE
        else:
            # Never a forwarding header, which anyone can write.
            caller, limit = request.META.get("REMOTE_ADDR", ""), settings.ACERVO_API_RATE
        now = time.monotonic()
        self.ends, used = counts.get(caller) or (now + _WINDOW, 0)
        counts.set(caller, (self.ends, used + 1), self.ends - now)
        return used < limit

    def wait(self) -> float:
        return max(self.ends - time.monotonic(), 1)
