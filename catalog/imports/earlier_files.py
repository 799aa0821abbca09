"""What became of the files that earlier imports attached."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from typing import Any

from django.db.models import QuerySet

from catalog.db.bulk import batches
from catalog.formats.attachments import attachments_of
from catalog.records.documents import Document
from catalog.records.kinds import Kind
from catalog.records.models import AttachedFile, Door, Record, Revision
from catalog.records.submissions import UNDOING


class EarlierFiles:
    """Finds records by the bytes that they hold, whatever people have corrected in them since."""

    def __init__(self, kind: Kind[Any], among: QuerySet[Record]) -> None:
        self.kind, self.among = kind, among

    def find_holders(self, documents: Sequence[Document]) -> set[Document]:
        """Set each document's `holder`. Returns those that it got under the very same name."""
        hashes = {each.file.sha256 for each in documents}
        held: dict[str, dict[int, set[str]]] = defaultdict(lambda: defaultdict(set))
        rows = AttachedFile.objects.filter(sha256__in=hashes).values_list(
            "sha256", "name", "record"
        )
        for sha256, name, pk in [*rows, *(r for h in hashes for r in self._edited.get(h, ()))]:
            held[sha256][pk].add(name)
        records = self.among.in_bulk({pk for each in held.values() for pk in each}) if held else {}
        repeated = set()
        for document in documents:
            names = {pk: n for pk, n in held[document.file.sha256].items() if pk in records}
            same = [pk for pk in names if document.file.name in names[pk]]
            if len(found := same or list(names)) == 1:
                document.holder = records[found[0]]
                repeated |= {document} if same else set()
        return repeated

    @cached_property
    def _edited(self) -> dict[str, list[tuple[str, str, int]]]:
        """The files that imports gave to records that people went on to change, by checksum."""
        by_hand = Revision.objects.filter(door__in=(Door.ADMIN, Door.REST, Door.COMMAND))
        edited = by_hand.exclude(run__startswith=UNDOING).values_list("record", flat=True)
        found = defaultdict(list)
        for ids in batches(set(edited.filter(record__kind=self.kind.name)), 500):
            imported = Revision.objects.filter(
                record__in=ids, door=Door.FILE, content__contains='"attachments"'
            )
            for pk, content in imported.values_list("record", "content"):
                for file in attachments_of(self.kind.decode(content)):
                    found[file.sha256].append((file.sha256, file.name, pk))
        return found
