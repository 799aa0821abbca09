"""Ends embargoes, so that harvesters and the search index learn of it."""

from catalog.formats import attachments
from catalog.formats.attachments import EMBARGOED
from catalog.records.kinds import all_kinds
from catalog.records.models import AttachedFile, Door, Record, Status
from catalog.records.submissions import Origin
from catalog.records.write.refreshing import refresh


def end_embargoes() -> None:
    """Open the files whose day has come. A withdrawn record's are opened if it is restored."""
    due = AttachedFile.objects.filter(access=EMBARGOED, embargo__lte=attachments.today())
    records = Record.objects.filter(pk__in=due.values("record")).exclude(status=Status.DELETED)
    for kind in all_kinds() if records.exists() else ():
        refresh(
            kind, records.filter(kind=kind.name), Origin(Door.SYSTEM, note="embargo"), every=True
        )
