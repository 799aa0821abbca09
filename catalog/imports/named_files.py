"""Attaches documents to the records that they are named for, as `lei-1234-2019.pdf` is."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.db.models import QuerySet
from msgspec.structs import replace

from catalog.db.bulk import batches
from catalog.files.storage import store
from catalog.files.stores.base import StoreError
from catalog.formats.attachments import Attachment, added_to, attachments_of, with_attachments
from catalog.formats.file_names import role_named
from catalog.formats.problems import InputError, Problem, warning
from catalog.imports.entries import Entry, not_attached
from catalog.imports.options import ImportOptions
from catalog.imports.report import Report
from catalog.records.kinds import Kind, all_kinds
from catalog.records.models import Collection, Record, Status
from catalog.records.submissions import Origin, Outcome, Submission
from catalog.records.write.clock import writing
from catalog.records.write.publishing import publish
from catalog.records.write.sources.removed_files import kept, was_decided_by_hand

_NAMES_AT_ONCE = 500
# Their files are stored first, so that the write lock is held only briefly.
_RECORDS_AT_ONCE = 50


def _kinds(options: ImportOptions) -> list[Kind[Any]]:
    return [kind for kind in all_kinds() if options.kind in ("", kind.name) and kind.holds_files]


def names_a_record(entry: Entry, options: ImportOptions) -> bool:
    """Tell whether a file's name reads as a record's, be that record here or not."""
    named = (k.files.records_named([entry.name], Record.objects.none()) for k in _kinds(options))
    return not entry.fault and any(named)


@dataclass
class _Delivery:
    """The stored files for one record."""

    place: str
    files: list[Attachment] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)


@dataclass
class NamedFiles:
    options: ImportOptions
    origin: Origin
    report: Report
    shown: Callable[[Entry], str]

    def attach(self, entries: Sequence[Entry]) -> Iterator[Outcome]:
        """Attach each file that names one record, and report the others."""
        by_record: dict[int, list[Entry]] = defaultdict(list)
        for some in batches(entries, _NAMES_AT_ONCE):
            named = self._records_named([entry.name for entry in some])
            for entry in some:
                records = named.get(entry.name)
                if records and len(records) == 1:
                    by_record[records[0].pk].append(entry)
                else:
                    self._leave(entry, records)
        self.report.expected += len(by_record)
        for batch in batches(by_record.items(), _RECORDS_AT_ONCE):
            deliveries = {pk: each for pk, files in batch if (each := self._store(files)).files}
            with writing():
                current = Record.objects.filter(pk__in=deliveries).exclude(status=Status.DELETED)
                changes = [self._submission(r, deliveries[r.pk]) for r in current.order_by("pk")]
                outcomes = publish(changes, self.origin)
            yield from outcomes

    def _records_named(self, names: list[str]) -> dict[str, list[Record]]:
        named: dict[str, list[Record]] = {}
        for kind in _kinds(self.options):
            among = self._records().filter(kind=kind.name)
            for name, records in kind.files.records_named(names, among).items():
                named.setdefault(name, []).extend(records)
        return named

    def _records(self) -> QuerySet[Record]:
        """Return the given collection's records, or all that the importer may change."""
        own = Collection.objects.filter(mirrored=False)
        if self.origin.is_editor:
            own = Collection.objects.editable_by(self.origin.user).filter(mirrored=False)
        if self.options.collection:
            own = own.filter(pk=self.options.collection.pk)
        return Record.objects.filter(collection__in=own).exclude(status=Status.DELETED)

    def _leave(self, entry: Entry, records: list[Record] | None) -> None:
        if records is None:
            problem = warning(
                "file-unmatched",
                "",
                "“{name}” was not attached: no row names it, and its name is not an act's, as "
                "lei-1234-2019.pdf is.",
                name=entry.name,
            )
        elif not records:
            problem = warning(
                "file-unmatched",
                "",
                "“{name}” was not attached: no record here is the act that it is named for.",
                name=entry.name,
            )
        else:
            problem = warning(
                "file-ambiguous",
                "",
                "“{name}” was not attached, since it fits {count} records: {records}. Put the "
                "date in its name, or attach it on the record's page.",
                name=entry.name,
                count=len(records),
                records="; ".join(record.label for record in records[:5]),
            )
        self.report.note(problem, self.shown(entry))

    def _store(self, entries: list[Entry]) -> _Delivery:
        delivery = _Delivery(self.shown(entries[0]))
        stored: dict[str, dict[Attachment, Entry]] = defaultdict(dict)
        for entry in entries:
            try:
                with entry.open() as file:
                    each = store(file, entry.name, delivery.problems)
                stored[each.name][replace(each, role=role_named(each.name))] = entry
            except StoreError:
                raise
            except (InputError, OSError) as failure:
                self.report.note(not_attached(entry, failure), self.shown(entry))
        for namesakes in stored.values():
            if len(namesakes) == 1:
                delivery.files += namesakes
                self.report.count_file()
                continue
            for entry in namesakes.values():
                self.report.note(_namesake(self.shown(entry)), self.shown(entry))
        return delivery

    def _submission(self, record: Record, delivery: _Delivery) -> Submission:
        held = attachments_of(record.data)
        for file in delivery.files:
            if any(each.sha256 == file.sha256 for each in held):
                continue
            known = next((each for each in held if each.name == file.name), None)
            if not self.origin.overwrite and was_decided_by_hand(record.pk, file, known):
                delivery.problems.append(kept(file, record.label))
            else:
                held = added_to(held, [replace(file, role=known.role) if known else file])
        content = with_attachments(record.data, held)
        submission = Submission(record.kind, content, delivery.problems, record.identifier)
        # A row of the same import may have just written the record.
        submission.replaces = submission.supersedes = submission.only_files = True
        submission.file = delivery.place
        return submission


def _namesake(path: str) -> Problem:
    return warning(
        "file-ambiguous",
        "",
        "“{path}” was not attached: a different file here has the same name. Rename one of them.",
        path=path,
    )
