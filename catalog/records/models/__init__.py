"""The tables that every kind of record shares."""

from catalog.records.models.attached import AttachedFile as AttachedFile
from catalog.records.models.collection import Collection, NamedSet, Shelf
from catalog.records.models.record import Record, Rendition, Status, TypedTable
from catalog.records.models.rejection import Rejection
from catalog.records.models.revision import Action, Clock, Crosswalk, Door, Revision
from catalog.records.models.site import Site
from catalog.records.models.source import Conflict as Conflict
from catalog.records.models.source import SourceRow as SourceRow

__all__ = [
    "Action", "Clock", "Collection", "Crosswalk", "Door", "NamedSet", "Record",
    "Rejection", "Rendition", "Revision", "Shelf", "Site", "Status", "TypedTable",
]  # fmt: skip
