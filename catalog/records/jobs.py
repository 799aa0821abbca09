"""Background work that apps give to the worker, and to commands that have written records."""

from collections.abc import Callable
from dataclasses import dataclass

__all__ = ["Job", "scheduled", "update_derived_data", "updaters"]


@dataclass(frozen=True)
class Job:
    """Work that the worker repeats."""

    name: str
    seconds: float
    run: Callable[[], object]
    # True for a node's own state, such as its index. Other jobs run on one node at a time.
    each_node: bool = False


# Apps add to both lists in `ready`.
scheduled: list[Job] = []
# Each brings some derived data, such as the index, up to the last change.
updaters: list[Callable[[], object]] = []


def update_derived_data() -> None:
    """Bring the index and the suggestions up to date, as the worker would."""
    for update in updaters:
        update()
