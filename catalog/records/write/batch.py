"""One batch on the write path: each submission is matched, checked, then stored or rejected."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.db.models import Q

from catalog.db.scratch import is_dry_run
from catalog.formats.attachments import (
    COVER,
    Attachment,
    attachments_of,
    check_attachments,
    with_embargoes_ended,
)
from catalog.formats.problems import Problem, has_errors
from catalog.records import lookups
from catalog.records.kinds import Cataloguer, kind_named
from catalog.records.models import Action, Collection, Door, Revision, Status
from catalog.records.submissions import Origin, Outcome, Result, Submission
from catalog.records.write import refusals, rejections
from catalog.records.write.cleaning import clean, encode, is_usable_identifier, short_key
from catalog.records.write.matching import Matches
from catalog.records.write.merging import close_settled_conflicts, two_way
from catalog.records.write.refreshing import refresh_showing
from catalog.records.write.rendering import file_links, render
from catalog.records.write.storing import Store, Stored


@dataclass(slots=True)
class Case:
    """A submission on its way through a batch."""

    submission: Submission
    problems: list[Problem]
    collection: Collection | None
    key: str = ""
    record: Stored | None = None
    # Its place in a whole import, from 0.
    position: int = 0

    @property
    def scope(self) -> tuple[int, str]:
        """The collection's id and the kind, within which keys are compared."""
        return self.collection.pk if self.collection else 0, self.submission.kind

    def note(self, found: Iterable[Problem]) -> None:
        """Add problems, except that a value is missing when it was reported as unreadable."""
        explained = (has_errors(self.problems) and self.submission.hints) or {}
        self.problems += [problem for problem in found if problem.field not in explained]

    def ends(self, result: Result, *more: Problem) -> Outcome:
        """Make the case's outcome."""
        record = self.record
        identifier = record.identifier if record else self.submission.identifier
        problems = self.problems + list(more)
        return Outcome(self.submission, result, problems, record.id if record else None, identifier)


def _is_read(submission: Submission) -> bool:
    return submission.content is not None and (submission.gone or not submission.skip)


def _check_files_are_stored(submissions: list[Submission]) -> None:
    """Refuse a record that would point at a missing file."""
    missing = {file.sha256 for each in submissions for file in attachments_of(each.content)}
    if not missing or is_dry_run():
        return
    missing = missing.difference(*(find(missing) for find in lookups.stored_files))
    for each in submissions:
        files = (file for file in attachments_of(each.content) if file.sha256 in missing)
        each.problems += [refusals.file_not_stored(file.name) for file in files]


def _adds_documents(record: Stored | None, files: Iterable[Attachment]) -> bool:
    """Tell whether any of the files is new to the record, and one that harvesters are told of."""
    held = record and record.content and kind_named(record.kind).decode(record.content)
    known = {file.sha256 for file in attachments_of(held) if file.role != COVER}
    return any(file.role != COVER and file.sha256 not in known for file in files)


def _has_changed_since(record: Stored, sequence: int | None) -> bool:
    """Tell whether anyone has edited a record. Rendering or indexing it again is no edit."""
    if sequence in (None, record.sequence):
        return False
    since = Revision.objects.filter(record=record.id, pk__gte=sequence)
    edits = since.filter(Q(pk=sequence) | ~Q(action=Action.REFRESHED))
    return list(edits.values_list("pk", flat=True)[:2]) != [sequence]


class Batch:
    """Decides and stores a batch of submissions, under the write lock."""

    def __init__(self, origin: Origin, store: Store) -> None:
        self.origin = origin
        self.store = store
        self.matches = Matches()
        self._cataloguers: dict[str, Cataloguer[Any]] = {}

    def run(self, submissions: list[Submission]) -> list[Outcome]:
        cases = self.open_all(submissions)
        self.load(cases)
        return self.close([(case, self.decide(case)) for case in cases])

    def open_all(self, submissions: list[Submission]) -> list[Case]:
        """Clean the submissions, and make a case of each, with its collection."""
        for submission in submissions:
            clean(submission)
        _check_files_are_stored(submissions)
        named = (s.identifier for s in submissions if s.identifier)
        self.matches.load_identifiers(filter(is_usable_identifier, named))
        cases = [self.open(submission) for submission in submissions]
        self.place(
            [case for case in cases if case.collection is None and _is_read(case.submission)]
        )
        return cases

    def place(self, cases: list[Case]) -> None:
        """Give each case the collection that its content names."""
        for case in cases:
            submission = case.submission
            case.collection = self.cataloguer(submission.kind).place(
                submission.content, case.problems
            )

    def load(self, cases: list[Case]) -> None:
        """Find the records that the cases with no identifier may be about."""
        unnamed = [case for case in cases if not case.submission.identifier]
        self.store.expect(
            [case.submission.identifier for case in cases if case.submission.identifier],
            ((c.collection, c.submission.kind) for c in unnamed if c.collection),
        )
        self.matches.load_keys(
            {case.submission.source_key for case in unnamed} - {""},
            {case.key for case in unnamed} - {""},
        )

    def close(self, decided: list[tuple[Case, Outcome]]) -> list[Outcome]:
        """Write the batch's records and rejections."""
        self.store.finish()
        if not is_dry_run():
            close_settled_conflicts([c.record for c, end in decided if c.record and end.change])
            verdicts = [self.verdict(case, outcome) for case, outcome in decided]
            rejections.update_queue(verdicts, self.origin, self.store.clock.stamp)
            for thing in (t for each in self._cataloguers.values() for t in each.enrolled):
                refresh_showing(thing, Origin(Door.SYSTEM, note=str(thing)))
        return [outcome for _, outcome in decided]

    def verdict(self, case: Case, outcome: Outcome) -> rejections.Verdict:
        """Choose the queue for a rejection. An editor's never goes to someone else's."""
        queue = case.collection if case.collection and self.may_edit(case.collection) else None
        return rejections.Verdict(outcome, queue, case.key)

    def cataloguer(self, kind: str) -> Cataloguer[Any]:
        if kind not in self._cataloguers:
            self._cataloguers[kind] = kind_named(kind).cataloguer(self.origin)
        return self._cataloguers[kind]

    @cached_property
    def editable(self) -> set[int]:
        return set(Collection.objects.editable_by(self.origin.user).values_list("pk", flat=True))

    def may_edit(self, collection: Collection) -> bool:
        return not self.origin.is_editor or collection.pk in self.editable

    def open(self, submission: Submission) -> Case:
        case = Case(submission, list(submission.problems), submission.collection)
        if case.collection is None and (
            known := self.matches.by_identifier.get(submission.identifier)
        ):
            case.collection = self.store.collection(known.collection_id)
        if _is_read(submission):
            case.key = short_key(kind_named(submission.kind).key(submission.content))
        return case

    def decide(self, case: Case) -> Outcome:
        """Skip, reject, withdraw or store one submission."""
        submission = case.submission
        if submission.skip:
            return case.ends("skipped")
        case.record = self.named_record(case)
        if refusal := self.refusal(case):
            case.record = None
            return case.ends("rejected", refusal)
        if submission.delete and not has_errors(case.problems):
            return self.withdraw(case)
        if submission.content is None:
            return case.ends("rejected")
        if case.collection is None:
            case.note(self.cataloguer(submission.kind).check(submission.content, None))
            explained = has_errors(case.problems)
            return case.ends("rejected", *([] if explained else [refusals.no_collection()]))
        return self.judge(case, case.collection)

    def named_record(self, case: Case) -> Stored | None:
        """Return the record that the submission names by its identifier or its source key."""
        submission = case.submission
        if submission.identifier:
            return self.matches.by_identifier.get(submission.identifier)
        found = self.matches.with_source_key((*case.scope, submission.source_key))
        return found[-1] if found and not submission.always_new else None

    def refusal(self, case: Case) -> Problem | None:
        """Find a reason to reject the submission whatever its content."""
        submission, record, collection = case.submission, case.record, case.collection
        if record and (
            (collection and collection.pk != record.collection_id)
            or submission.kind not in ("", record.kind)
        ):
            return refusals.taken(record.identifier)
        if record and not collection:
            collection = case.collection = self.store.collection(record.collection_id)
        if collection and not self.may_edit(collection):
            return refusals.forbidden(collection)
        if collection and collection.mirrored and not self.origin.mirror:
            return refusals.mirrored(collection)
        if record and _has_changed_since(record, submission.expected_sequence):
            return refusals.stale()
        return None

    def withdraw(self, case: Case) -> Outcome:
        submission, record = case.submission, case.record
        tombstones: dict[str, str] = {}
        if record is None:
            if not (submission.tombstone_if_unknown and case.collection):
                return case.ends("skipped", refusals.nothing_to_delete(submission.identifier))
            kind = kind_named(submission.kind)
            record = self.store.new_record(kind.name, case.collection, submission.identifier)
            record.named_set = submission.named_set or ""
            tombstones = {form.prefix: "" for form in kind.formats}
            case.record = record
            self.matches.remember(record)
        self.origin.seen.add(record.id)
        if record.status == Status.DELETED:
            return case.ends("unchanged")
        self.store.settle(record)
        self.store.add(record, Action.WITHDRAWN.value, Status.DELETED.value, None, tombstones)
        return case.ends("deleted")

    def draft(
        self, case: Case, collection: Collection, record: Stored | None
    ) -> tuple[Any, list[Problem]]:
        """Return what the record would hold, and the repairs that takes."""
        submission = case.submission
        kind, content = kind_named(submission.kind), submission.content
        if record and record.content and not submission.replaces:
            content = self._merged_with(record, submission)
        repairs: list[Problem] = []
        return self.cataloguer(kind.name).complete(content, collection, repairs), repairs

    def _merged_with(self, record: Stored, submission: Submission) -> Any:
        """Merge input into a record. Our own XML names its files, which are not links to keep."""
        kind = kind_named(submission.kind)
        stored = kind.decode(record.content)
        links = file_links(record, stored, self.store)
        if not (links and kind.files.with_links) or isinstance(submission.raw, dict):
            return two_way(stored, submission)
        merged = two_way(kind.files.with_links(stored, links), submission)
        return kind.files.without_links(merged, {link.url for link in links})

    def match_by_key(self, case: Case, collection: Collection) -> Outcome | None:
        """Find the case's record by natural key. Returns an outcome for a duplicate.

        The nth input with a key is the nth record with it, so a second import changes nothing.
        """
        submission = case.submission
        kind = kind_named(submission.kind)
        alike = self.matches.with_key((collection.pk, kind.name, case.key))
        if not alike:
            return None
        if submission.always_new:
            if kind.repeats_are_copies or alike[0].status == Status.DELETED:
                return None
            return case.ends("rejected", refusals.duplicate(alike[0].label))

        def is_same(record: Stored) -> bool:
            return encode(self.draft(case, collection, record)[0]) == record.content

        if submission.source_key:
            alike = [record for record in alike if not record.source_key]
        free = [record for record in alike if record.id not in self.origin.seen]
        case.record = free[0] if len(alike) == len(free) == 1 else next(filter(is_same, free), None)
        if case.record is None and not kind.repeats_are_copies:
            used = [record for record in alike if record.id in self.origin.seen]
            if not has_errors(case.problems) and any(map(is_same, used)):
                return case.ends("skipped", refusals.said_twice())
            if used:
                case.problems.append(refusals.namesake(used[0].identifier))
        if case.record is None and free:
            case.record = free[0]
        return None

    def judge(self, case: Case, collection: Collection) -> Outcome:
        """Merge and check the content, and accept it if it passes."""
        submission = case.submission
        by_key = case.record is None and case.key and not submission.identifier
        if by_key and (ended := self.match_by_key(case, collection)):
            return ended
        content, repairs = self.draft(case, collection, case.record)
        case.problems += repairs
        if files := attachments_of(content):
            content = with_embargoes_ended(content)
            case.problems += check_attachments(files)
        found = list(self.cataloguer(submission.kind).check(content, collection))
        if not (has_errors(found) and self.repeats_published(case, content)):
            case.note(found)
        if files and _adds_documents(case.record, files):
            if not self.store.public_address and self.origin.first_time("no public address"):
                case.problems.append(refusals.no_public_address())
            case.problems += self.cataloguer(submission.kind).check_new_files(collection)
        if has_errors(case.problems):
            return case.ends("rejected")
        record, encoded = case.record, encode(content)
        if record and record.id in self.origin.seen and not submission.supersedes:
            if encoded == record.content:
                return case.ends("skipped", refusals.said_twice())
            name = submission.identifier or submission.source_key
            return case.ends("rejected", refusals.identifier_repeated(name))
        return self.accept(case, collection, content, encoded)

    def repeats_published(self, case: Case, content: Any) -> bool:
        """Tell whether an editor's file only repeats a record, which may be a superuser's."""
        record = case.record
        if not (record and self.origin.is_editor and self.origin.door == Door.FILE):
            return False
        same_set = case.submission.named_set in (None, record.named_set)
        return same_set and (record.status, record.content) == (Status.LIVE, encode(content))

    def accept(self, case: Case, collection: Collection, content: Any, encoded: str) -> Outcome:
        """Store valid content with its XML, unless nothing has changed."""
        submission = case.submission
        kind = kind_named(submission.kind)
        record = case.record or self.store.new_record(kind.name, collection, submission.identifier)
        case.record = record
        self.origin.seen.add(record.id)
        was = record.status
        status = (Status.LIVE if kind.is_public(content) else Status.HIDDEN).value
        named_set = record.named_set if submission.named_set is None else submission.named_set
        source_key = submission.source_key or record.source_key
        stored = (record.content, was, record.named_set, record.source_key)
        # A new `about` alone is no change: provenance differs at every harvest.
        if stored == (encoded, status, named_set, source_key):
            return case.ends("unchanged")
        self.store.settle(record)
        change = (record.content, encoded) if was else None
        record.content, record.named_set, record.source_key = encoded, named_set, source_key
        record.label, record.key = kind.title(content), short_key(kind.key(content))
        record.about = record.about if submission.about is None else submission.about
        bodies = {}
        if status == Status.LIVE and not is_dry_run():
            bodies = render(record, content, self.cataloguer(kind.name), self.store)
        action = {"": Action.CREATED, Status.DELETED: Action.RESTORED}.get(was, Action.UPDATED)
        self.store.add(record, action.value, status, content, bodies)
        self.matches.remember(record)
        is_hidden = was == Status.LIVE and status != was
        outcome = case.ends("deleted" if is_hidden else "updated" if was else "created")
        outcome.change = change
        return outcome
