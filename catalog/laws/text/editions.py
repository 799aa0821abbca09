"""Which wording of a law a reader asks for."""

import calendar
import datetime
from collections.abc import Mapping
from typing import NamedTuple

from catalog.formats.acts.model import Act
from catalog.formats.dates import read_date
from catalog.formats.problems import InputError
from catalog.formats.urn import Urn
from catalog.formats.urn_suffixes import day_asked_for, is_original, version_start
from catalog.laws.amending.consolidated import text_on
from catalog.laws.text.stored import original_text
from catalog.records.models import Record

ORIGINAL = "original"


class Asked(NamedTuple):
    # None is today.
    day: datetime.date | None = None
    is_original: bool = False

    @property
    def query(self) -> str:
        """The query string that asks a page for this wording."""
        if self.is_original:
            return f"?text={ORIGINAL}"
        return f"?date={self.day}" if self.day else ""


def read_day(text: str) -> datetime.date | None:
    """Read a date, if one is given. A month or a year means its last day. Raises InputError."""
    if not text.strip():
        return None
    year, month, day = [*map(int, read_date(text[:100], []).split("-")), 0, 0][:3]
    month = month or 12
    return datetime.date(year, month, day or calendar.monthrange(year, month)[1])


def asked_by(reference: Urn | None) -> Asked:
    """Return the wording that a URN's version names."""
    if reference is None or not reference.version:
        return Asked()
    if is_original(reference):
        return Asked(is_original=True)
    start = version_start(reference) if reference.version[0].isdigit() else ""
    try:
        return Asked(read_day(day_asked_for(reference) or start))
    except InputError:
        return Asked()


def asked_in(query: Mapping[str, object], reference: Urn | None = None) -> Asked:
    """Read the parameters `date` and `text=original`, else the URN's version. Raises InputError."""
    if query.get("text") == ORIGINAL:
        return Asked(is_original=True)
    day = read_day(str(query.get("date") or ""))
    return Asked(day) if day else asked_by(reference)


def act_as_asked(record: Record, asked: Asked) -> Act | None:
    if asked.is_original:
        return original_text(record)
    consolidated = text_on(record, asked.day)
    return consolidated.act if consolidated else None
