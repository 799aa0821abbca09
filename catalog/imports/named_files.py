"""Imports the documents that no row names: each goes to the record that it says it is."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from typing import Any

from django.db.models import QuerySet
from msgspec.structs import replace

from catalog.db.bulk import batches
from catalog.db.scratch import is_dry_run
from catalog.files.storage import describe, store_all
from catalog.formats.attachments import added_to, attachments_of, with_attachments
from catalog.formats.file_names import role_named
from catalog.formats.problems import InputError, Problem, warning
from catalog.imports.document_reading import DocumentReading
from catalog.imports.earlier_files import EarlierFiles
from catalog.imports.entries import Entry, not_attached
from catalog.imports.options import ImportOptions
from catalog.imports.report import Report
from catalog.records.documents import Destination, Document
from catalog.records.kinds import Kind, all_kinds
from catalog.records.models import Collection, Record, Status
from catalog.records.submissions import Origin, Outcome, Submission
from catalog.records.write.clock import writing
from catalog.records.write.publishing import publish
from catalog.records.write.sources import notices
from catalog.records.write.sources.removed_files import kept, was_decided_by_hand
from catalog.records.write.sources.row_batch import withdrawn_by_undoing

_FILES_AT_ONCE = 100
# Their files are stored first, so that the write lock is held only briefly.
_RECORDS_AT_ONCE = 250


def _kinds(options: ImportOptions) -> list[Kind[Any]]:
    return [kind for kind in all_kinds() if options.kind in ("", kind.name) and kind.holds_files]


def kind_of_documents(options: ImportOptions) -> Kind[Any] | None:
    """Return the kind that takes the documents that no row names."""
    return next((kind for kind in _kinds(options) if kind.files.documents), None)


def names_a_record(entry: Entry, options: ImportOptions) -> bool:
    """Tell whether a file's name reads as a record's, be that record here or not."""
    named = (k.files.records_named([entry.name], Record.objects.none()) for k in _kinds(options))
    return not entry.fault and any(named)


@dataclass
class NamedFiles:
    options: ImportOptions
    origin: Origin
    report: Report
    shown: Callable[[Entry], str]
    _entries: dict[Document, Entry] = field(default_factory=dict)

    def attach(self, entries: Sequence[Entry], defaults: Mapping[str, str]) -> Iterator[Outcome]:
        """Attach each file to its record, made if need be, and report the files that have none."""
        kind = kind_of_documents(self.options)
        if kind is None or kind.files.documents is None:
            for entry in entries:
                self.report.note(_unnamed(entry.name), self.shown(entry))
            return
        among, expected = self._records().filter(kind=kind.name), self.report.expected
        with closing(DocumentReading(kind.files.documents)) as reading:
            self.report.expected += len(entries)
            repeated, new = self._read(entries, EarlierFiles(kind, among), reading)
            placed = kind.files.documents.place(new, defaults, among) if new else ()
            destinations = self._by_record([*placed, *repeated])
            self.report.expected, self.report.examined = expected + len(destinations), 0
            for batch in batches(destinations, _RECORDS_AT_ONCE):
                yield from self._deliver(batch, reading)

    def _records(self) -> QuerySet[Record]:
        """Return the given collection's records, or all that the importer may change."""
        own = Collection.objects.filter(mirrored=False)
        if self.origin.is_editor:
            own = Collection.objects.editable_by(self.origin.user).filter(mirrored=False)
        if self.options.collection:
            own = own.filter(pk=self.options.collection.pk)
        return Record.objects.filter(collection__in=own)

    def _read(
        self, entries: Sequence[Entry], earlier: EarlierFiles, reading: DocumentReading
    ) -> tuple[list[Destination], list[Document]]:
        """Return the destinations of the files that came before, and the other files, read."""
        repeated, new = list[Destination](), list[Document]()
        for some in batches(entries, _FILES_AT_ONCE):
            documents = [document for entry in some if (document := self._document(entry))]
            known = earlier.find_holders(documents)
            repeated += [Destination([each], each.holder) for each in documents if each in known]
            unknown = [each for each in documents if each not in known]
            reading.start([(each, self._entries[each]) for each in unknown])
            new += unknown
            self.report.count_examined(len(some))
        reading.finish()
        return repeated, new

    def _document(self, entry: Entry) -> Document | None:
        problems: list[Problem] = []
        try:
            with entry.open() as opened:
                file = describe(opened, entry.name, problems)[1]
        except (InputError, OSError) as failure:
            self.report.note(not_attached(entry, failure), self.shown(entry))
            return None
        document = Document(replace(file, role=role_named(file.name)), problems=problems)
        self._entries[document] = entry
        return document

    def _by_record(self, destinations: list[Destination]) -> list[Destination]:
        """Join the destinations that are one record, and report the files that have none."""
        joined: dict[object, Destination] = {}
        for each in destinations:
            if each.record and each.record.pk in joined:
                joined[each.record.pk].documents += each.documents
            elif each.record or each.new:
                joined[each.record.pk if each.record else each.documents[0]] = each
            else:
                self._report(each.documents)
        for each in joined.values():
            self._leave_namesakes(each)
        return [each for each in joined.values() if each.documents]

    def _report(self, documents: Sequence[Document]) -> None:
        for document in documents:
            for problem in document.problems:
                self.report.note(problem, self.shown(self._entries[document]))

    def _leave_namesakes(self, destination: Destination) -> None:
        """Keep one of several copies of a file, and none of different files with one name."""
        distinct = {(each.file.name, each.file.sha256): each for each in destination.documents}
        names = Counter(name for name, _sha256 in distinct)
        destination.documents = [each for each in distinct.values() if names[each.file.name] == 1]
        for each in distinct.values():
            if names[each.file.name] > 1:
                place = self.shown(self._entries[each])
                self.report.note(_namesake(place), place)

    def _deliver(self, batch: list[Destination], reading: DocumentReading) -> list[Outcome]:
        """Store the files of some records, then write those records."""
        documents = [document for each in batch for document in each.documents]
        failures = store_all([(each.file, self._entries[each].open) for each in documents])
        for document in documents:
            if failure := failures.get(document.file.sha256):
                document.problems.append(not_attached(self._entries[document], failure))
            else:
                self.report.count_file()
        self._report(documents)
        for each in batch:
            each.documents = [d for d in each.documents if d.file.sha256 not in failures]
        batch = [each for each in batch if each.documents]
        with writing():
            if not is_dry_run():
                reading.keep([document for each in batch for document in each.documents])
            return self._publish(batch)

    def _publish(self, batch: list[Destination]) -> list[Outcome]:
        current = Record.objects.in_bulk([each.record.pk for each in batch if each.record])
        withdrawn = [pk for pk, record in current.items() if record.status == Status.DELETED]
        on_purpose = set(withdrawn) - withdrawn_by_undoing(withdrawn)
        changes, left = [], []
        for each in batch:
            record = current[each.record.pk] if each.record else None
            submission = self._update(record, each) if record else self._creation(each)
            submission.file = self.shown(self._entries[each.documents[0]])
            if record and record.pk in on_purpose:
                if self.origin.keep_withdrawn:
                    problems = [notices.left_withdrawn(record.label)]
                    left += [
                        Outcome(submission, "unchanged", problems, record.pk, record.identifier)
                    ]
                    continue
                submission.problems.append(notices.restored(record.label))
            changes.append(submission)
        return publish(changes, self.origin) + left

    def _creation(self, destination: Destination) -> Submission:
        submission = destination.new
        assert submission is not None
        files = {each.file.sha256: each.file for each in reversed(destination.documents)}
        submission.content = with_attachments(submission.content, reversed(files.values()))
        submission.collection = self.options.collection
        return submission

    def _update(self, record: Record, destination: Destination) -> Submission:
        held = before = attachments_of(record.data)
        problems = []
        for file in (each.file for each in destination.documents):
            if any(each.sha256 == file.sha256 for each in held):
                continue
            known = next((each for each in held if each.name == file.name), None)
            if not self.origin.overwrite and was_decided_by_hand(record.pk, file, known):
                problems.append(kept(file, record.label))
            else:
                held = added_to(held, [replace(file, role=known.role) if known else file])
        content = with_attachments(record.data, held)
        if len(held) > len(before):
            content = destination.complete(content)
        submission = Submission(record.kind, content, problems, record.identifier)
        # A row of the same import may have just written the record.
        submission.replaces = submission.supersedes = submission.only_files = True
        return submission


def _unnamed(name: str) -> Problem:
    return warning("file-unmatched", "", "“{name}” was not attached: no row names it.", name=name)


def _namesake(path: str) -> Problem:
    return warning(
        "file-ambiguous",
        "",
        "“{path}” was not attached: a different file here has the same name. Rename one of them.",
        path=path,
    )
