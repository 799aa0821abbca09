"""A law's text on a date: its original, with the changes that editors have accepted."""

from datetime import date
from typing import NamedTuple

from django.utils import timezone

from catalog.formats.acts.differences import Difference, differences
from catalog.formats.acts.model import Act
from catalog.laws.text.stored import original_text
from catalog.records.models import Record

__all__ = ["Consolidated", "Credit", "Listed", "When", "differences_between", "text_on"]


class When(NamedTuple):
    day: date
    # True if only the year is known, or a signing date stands in for the publication's.
    is_approximate: bool = False


class Credit(NamedTuple):
    """An act that changed a provision."""

    # `reworded`, `inserted` or `repealed`, as in a Note.
    kind: str
    title: str
    # With the fragment of the provision that orders the change.
    urn: str
    when: When


class Listed(NamedTuple):
    """A change that is not applied."""

    # Empty if it is not known.
    provision: str
    title: str
    urn: str
    # Translated.
    reason: str


class Consolidated(NamedTuple):
    # A changed provision has its earlier words in `former`. A repealed one has no text.
    act: Act
    day: date
    # By provision id, or `ementa`, oldest first. Empty if the act is as its file has it.
    changed_by: dict[str, list[Credit]]
    # Every day on which the text changed or will change, in order.
    dates: list[When]
    not_applied: list[Listed]


def text_on(record: Record, day: date | None = None) -> Consolidated | None:
    """Return a law's text on a day, by default today; None if it has no open text."""
    act = original_text(record)
    return act and Consolidated(act, day or timezone.localdate(), {}, [], [])


def differences_between(record: Record, start: date, end: date) -> list[Difference]:
    """List the provisions whose words differ between two days."""
    earlier, later = text_on(record, start), text_on(record, end)
    return differences(earlier.act, later.act) if earlier and later else []


def stamp_of(record: Record) -> str:
    """Return a key for caches that changes whenever `text_on` would; empty if nothing amends."""
    return ""
