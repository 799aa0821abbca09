"""The one write path: match, check, then store or reject. Every door comes through here."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.db import transaction

from catalog.formats.problems import Problem, has_errors
from catalog.records import refusals, rejections
from catalog.records.bulk import batches
from catalog.records.cleaning import clean, encode, is_usable_identifier, short_key
from catalog.records.clock import writing
from catalog.records.kinds import Cataloguer, Envelope, kind_named
from catalog.records.matching import Matches
from catalog.records.models import Action, Collection, Status
from catalog.records.storing import Store, Stored, bodies_of
from catalog.records.submissions import Origin, Outcome, Result, Submission

BATCH = 1000


def publish(submissions: Sequence[Submission], origin: Origin) -> list[Outcome]:
    """In one transaction, with a number of queries that does not depend on the records."""
    outcomes = []
    with writing() as now:
        for batch in batches(submissions, BATCH):
            outcomes += _Batch(origin, Store(origin, now)).run(batch)
    return outcomes


def publish_one(submission: Submission, origin: Origin) -> Outcome:
    return publish([submission], origin)[0]


def publish_all(submissions: Iterable[Submission], origin: Origin) -> Iterator[Outcome]:
    """Any number, a transaction a batch. Other writers get their turn while the next is read."""
    for batch in batches(submissions, BATCH):
        yield from publish(batch, origin)


def rehearse(submission: Submission, origin: Origin) -> Outcome:
    """What publishing would give. The origin is spent."""
    with transaction.atomic():
        outcome = publish_one(submission, origin)
        transaction.set_rollback(True)
    return outcome


@dataclass(slots=True)
class _Case:
    submission: Submission
    problems: list[Problem]
    collection: Collection | None
    key: str = ""
    record: Stored | None = None

    def note(self, found: Iterable[Problem]) -> None:
        """A value that could not be read has been reported; that it is missing is no news."""
        explained = (has_errors(self.problems) and self.submission.hints) or {}
        self.problems += [problem for problem in found if problem.field not in explained]

    def ends(self, result: Result, *more: Problem) -> Outcome:
        record = self.record
        identifier = record.identifier if record else self.submission.identifier
        problems = self.problems + list(more)
        return Outcome(self.submission, result, problems, record.id if record else None, identifier)


class _Batch:
    def __init__(self, origin: Origin, store: Store) -> None:
        self.origin = origin
        self.store = store
        self.matches = Matches()
        self._cataloguers: dict[str, Cataloguer[Any]] = {}

    def run(self, submissions: list[Submission]) -> list[Outcome]:
        for submission in submissions:
            clean(submission)
        named = [s.identifier for s in submissions if s.identifier]
        self.matches.load_identifiers(filter(is_usable_identifier, named))
        cases = [self.open(submission) for submission in submissions]
        unnamed = [case for case in cases if not case.submission.identifier]
        self.store.expect(
            named, ((c.collection, c.submission.kind) for c in unnamed if c.collection)
        )
        self.matches.load_keys(
            {case.submission.source_key for case in unnamed} - {""},
            {case.key for case in unnamed} - {""},
        )
        outcomes = [self.decide(case) for case in cases]
        self.store.flush()
        rejections.update_queue(
            [
                rejections.Verdict(outcome, self.queue_for(case), case.key)
                for outcome, case in zip(outcomes, cases, strict=True)
            ],
            self.origin,
            self.store.clock.stamp,
        )
        return outcomes

    def cataloguer(self, kind: str) -> Cataloguer[Any]:
        if kind not in self._cataloguers:
            self._cataloguers[kind] = kind_named(kind).cataloguer(self.origin)
        return self._cataloguers[kind]

    @cached_property
    def editable(self) -> set[int]:
        return set(Collection.objects.editable_by(self.origin.user).values_list("pk", flat=True))

    def may_edit(self, collection: Collection) -> bool:
        return not self.origin.is_editor or collection.pk in self.editable

    def queue_for(self, case: _Case) -> Collection | None:
        """An editor's rejected input never lands in someone else's queue."""
        return case.collection if case.collection and self.may_edit(case.collection) else None

    def open(self, submission: Submission) -> _Case:
        case = _Case(submission, list(submission.problems), submission.collection)
        if case.collection is None and (
            known := self.matches.by_identifier.get(submission.identifier)
        ):
            case.collection = self.store.collection(known.collection_id)
        if submission.content is not None and not submission.skip:
            case.key = short_key(kind_named(submission.kind).key(submission.content))
            if case.collection is None:
                cataloguer = self.cataloguer(submission.kind)
                case.collection = cataloguer.place(submission.content, case.problems)
        return case

    def decide(self, case: _Case) -> Outcome:
        submission = case.submission
        if submission.skip:
            return case.ends("skipped")
        if submission.identifier:
            case.record = self.matches.by_identifier.get(submission.identifier)
        elif submission.source_key and case.collection:
            scoped = (case.collection.pk, submission.kind, submission.source_key)
            case.record = self.matches.by_source_key.get(scoped)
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

    def refusal(self, case: _Case) -> Problem | None:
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
        if record and submission.expected_sequence not in (None, record.sequence):
            return refusals.stale()
        return None

    def withdraw(self, case: _Case) -> Outcome:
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
        self, case: _Case, collection: Collection, record: Stored | None
    ) -> tuple[Any, list[Problem]]:
        """What the record would hold, and the repairs that takes."""
        submission = case.submission
        kind, content = kind_named(submission.kind), submission.content
        if record and record.content and not submission.replaces:
            content = kind.merge(kind.decode(record.content), content, submission.given)
        repairs: list[Problem] = []
        return self.cataloguer(kind.name).complete(content, collection, repairs), repairs

    def match_by_key(self, case: _Case, collection: Collection) -> Outcome | None:
        """The nth input with a key is the nth record with it: a second import changes nothing."""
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

    def judge(self, case: _Case, collection: Collection) -> Outcome:
        submission = case.submission
        by_key = case.record is None and case.key and not submission.identifier
        if by_key and (ended := self.match_by_key(case, collection)):
            return ended
        content, repairs = self.draft(case, collection, case.record)
        case.problems += repairs
        case.note(self.cataloguer(submission.kind).check(content, collection))
        if has_errors(case.problems):
            return case.ends("rejected")
        record, encoded = case.record, encode(content)
        if record and record.id in self.origin.seen and not submission.supersedes:
            if encoded == record.content:
                return case.ends("skipped", refusals.said_twice())
            name = submission.identifier or submission.source_key
            return case.ends("rejected", refusals.identifier_repeated(name))
        return self.accept(case, collection, content, encoded)

    def accept(self, case: _Case, collection: Collection, content: Any, encoded: str) -> Outcome:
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
        record.content, record.named_set, record.source_key = encoded, named_set, source_key
        record.label, record.key = kind.title(content), short_key(kind.key(content))
        record.about = record.about if submission.about is None else submission.about
        bodies = {}
        if status == Status.LIVE:
            envelope = Envelope(record.identifier, record.serial, collection)
            bodies = bodies_of(self.cataloguer(kind.name).render(content, envelope), record.about)
        action = {"": Action.CREATED, Status.DELETED: Action.RESTORED}.get(was, Action.UPDATED)
        self.store.add(record, action.value, status, content, bodies)
        self.matches.remember(record)
        if was == Status.LIVE and status != was:
            return case.ends("deleted")
        return case.ends("updated" if was else "created")
