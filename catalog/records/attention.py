"""The lines on the admin's first page that say what is waiting."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

__all__ = ["Attention", "attention"]


@dataclass(frozen=True)
class Attention:
    """A line on the admin's first page, shown while something waits."""

    label: Any
    # How many are waiting for this user.
    count: Callable[[Any], int]
    # The name of the admin page that lists them, and its query string.
    url_name: str
    query: str = ""


attention: list[Attention] = []
