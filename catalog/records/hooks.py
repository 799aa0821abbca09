"""Services that the layers above offer to those below. Apps register them in `ready`."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Job:
    """Work that the worker repeats."""

    name: str
    seconds: float
    run: Callable[[], object]
    # True for a node's own state, such as its index. Other jobs run on one node at a time.
    each_node: bool = False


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
jobs: list[Job] = []
# Bring derived data up to date; commands call them after writing.
followers: list[Callable[[], object]] = []
# (text, kind, collection ids or None for all) → ids of records of any status, best first.
finders: list[Callable[[str, str, Sequence[int] | None], list[int]]] = []
# What was typed in the search box → ids of the records that it names, such as by a citation.
namers: list[Callable[[str], list[int]]] = []


def follow_changes() -> None:
    for follower in followers:
        follower()


def find_records(text: str, kind: str, collections: Sequence[int] | None = None) -> list[int]:
    return [pk for finder in finders for pk in finder(text, kind, collections)]
