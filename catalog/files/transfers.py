"""Lets a long upload or download tell the server not to keep other requests waiting for it."""

from django.http import HttpRequest

# `acervo serve` puts a function under this key of each request's WSGI environment.
STEP_ASIDE = "acervo.step_aside"
# Less than this fits in the socket's buffers, however slow the client is.
_SMALL = 64_000


def begin_transfer(request: HttpRequest, size: int) -> bool:
    """Give up the request's place and database connections if `size` bytes may take long.

    Returns False if the server has too many transfers already.
    """
    step_aside = request.META.get(STEP_ASIDE)
    return size <= _SMALL or step_aside is None or step_aside()
