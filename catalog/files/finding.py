"""Finds the record that an operator names, to give it files."""

import re

from catalog.formats.problems import InputError
from catalog.formats.urn import canonical
from catalog.records import lookups
from catalog.records.models import Record, Status
from catalog.records.write.cleaning import short_key

_LISTED = 5
_DAY_AND_MONTH = re.compile(r"(?<=:\d{4})-\d\d-\d\d")


def find_record(name: str) -> Record:
    """Find the one record with this number, OAI identifier or URN. Raises InputError."""
    name = name.strip()
    found = _named_exactly(name) if name.isprintable() else []
    # A harvested copy or a withdrawn twin takes no files, so it is not what was meant.
    found = [r for r in found if r.status != Status.DELETED and not r.collection.mirrored] or found
    if len(found) == 1:
        return found[0]
    if found:
        raise InputError(
            "record-ambiguous",
            "“{name}” names {count} records. Give the number of one: {records}",
            name=name,
            count=len(found),
            records=_listed(found),
        )
    if near := _resolved(name) if name.isprintable() else []:
        raise InputError(
            "record-unknown",
            "No record is named exactly “{name}”. If you mean one of these, give its number: "
            "{records}",
            name=name,
            records=_listed(near),
        )
    raise InputError(
        "record-unknown",
        "There is no record “{name}”. Give a record's number, its OAI identifier or a law's URN.",
        name=name,
    )


def _named_exactly(name: str) -> list[Record]:
    records = Record.objects.select_related("collection").order_by("pk")
    if re.fullmatch(r"[0-9]{1,18}", name):
        return list(records.filter(pk=name))
    if found := list(records.filter(identifier=name)):
        return found
    if not (urn := canonical(name)):
        return []
    # A URN may give only the year of its act.
    return list(records.filter(key=short_key(str(urn)))) or [
        record for record in _resolved(name) if _DAY_AND_MONTH.sub("", record.key, 1) == str(urn)
    ]


def _resolved(name: str) -> list[Record]:
    """Ask the resolver, which also offers near matches."""
    ids = [pk for find in lookups.by_name for pk in find(name)]
    return list(Record.objects.filter(pk__in=ids).select_related("collection").order_by("pk"))


def _listed(records: list[Record]) -> str:
    named = (f"{r.pk} ({r.collection.slug}: {str(r)[:30]})" for r in records[:_LISTED])
    return "; ".join(named) + ("; …" if len(records) > _LISTED else "")
