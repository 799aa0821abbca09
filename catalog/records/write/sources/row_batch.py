"""A batch of a file's rows on the write path: they merge with their records, never replace them."""

from collections import defaultdict
from typing import Any

from django.db.models import Max

from catalog.db.scratch import is_dry_run
from catalog.formats import xml
from catalog.formats.attachments import attachments_of, with_attachments
from catalog.formats.problems import Problem, has_errors
from catalog.records.kinds import kind_named
from catalog.records.models import Action, Collection, Conflict, Revision, Status
from catalog.records.submissions import UNDOING, Outcome, Submission
from catalog.records.write import refusals, rejections
from catalog.records.write.batch import Batch, Case
from catalog.records.write.cleaning import encode
from catalog.records.write.merging import Merged, contrast_field, three_way
from catalog.records.write.sources import notices, removed_files
from catalog.records.write.sources.candidates import Candidates, earlier_records
from catalog.records.write.sources.memory import Said, excuse_for, row_key, source_name
from catalog.records.write.sources.pairing import Pair, Reason
from catalog.records.write.sources.progress import Progress
from catalog.records.write.storing import Store, Stored


class RowBatch(Batch):
    """A batch that merges rows with their records.

    Input with an identifier is authoritative, and goes the way of any other batch.
    """

    def __init__(self, store: Store, progress: Progress) -> None:
        super().__init__(progress.origin, store)
        self.progress = progress
        self.found = Candidates(self.matches)
        self.memory = self.found.memory
        self._conflicts: dict[int, dict[str, Conflict]] = defaultdict(dict)
        self._outdated: list[int] = []
        self._undone: set[int] = set()
        # Of the case that is being decided.
        self._merged: Merged | None = None

    def run_or_put_off(self, submissions: list[Submission]) -> list[tuple[int, Outcome]]:
        """Decide the rows whose record is beyond doubt, and leave the others for the end."""
        cases = self.open_all(submissions)
        self.progress.note(cases)
        self._load(cases)
        decided, later = [], list[Case]()
        for case in cases:
            outcome = self._decide_if_sure(case) if self.is_row(case) else self.decide(case)
            if outcome is None and self._may_wait(case, bool(later)):
                later.append(case)
            else:
                decided.append((case, outcome or self._decide_row(case)))
        self.progress.put_off(later)
        return self._close(decided)

    def run_paired(self, cases: list[Case], pairs: dict[int, Pair]) -> list[tuple[int, Outcome]]:
        """Decide rows that were put off. Those with no record are new."""
        self._load(cases, [pairs[c.position].record for c in cases if c.position in pairs])
        decided = []
        for case in cases:
            if (pair := pairs.get(case.position)) and pair.record not in self.origin.seen:
                case.record = self.matches.by_id[pair.record]
                said = self.found.own(case, case.record)
                if pair.reason == Reason.MARK and not (said and said.inherited):
                    case.problems.append(notices.recognised(case.record.label))
            outcome = None if case.record else self._decide_if_sure(case)
            decided.append((case, outcome or self._decide_row(case)))
        return self._close(decided)

    def place(self, cases: list[Case]) -> None:
        """Give each case its collection.

        A sheet's row stays with its record, even if it now names another owner.
        """
        for case, record in earlier_records(cases, self.matches):
            collection = self.store.collection(record.collection_id)
            case.collection = collection if self.may_edit(collection) else None
        super().place([case for case in cases if case.collection is None])

    def is_row(self, case: Case) -> bool:
        submission, collection = case.submission, case.collection
        is_usable = bool(collection and not collection.mirrored and self.may_edit(collection))
        is_left_out = submission.skip and not submission.gone
        return is_usable and not submission.identifier and not is_left_out

    def _may_wait(self, case: Case, follows_another: bool) -> bool:
        """Tell whether to put a row off. Once one waits, later new ones do too, to keep order."""
        if case.submission.content is None or case.submission.always_new:
            return False
        return follows_another or self.progress.is_waiting or self.progress.had_records(case.scope)

    def _load(self, cases: list[Case], paired: list[int] | None = None) -> None:
        self.load(cases)
        if rows := list(filter(self.is_row, cases)):
            self.found.load(rows, paired or ())
            for conflict in Conflict.objects.filter(record__in=self.matches.by_id):
                self._conflicts[conflict.record_id][conflict.field] = conflict
        self._undone = withdrawn_by_undoing(
            [pk for pk, record in self.matches.by_id.items() if record.status == Status.DELETED]
        )

    def _close(self, decided: list[tuple[Case, Outcome]]) -> list[tuple[int, Outcome]]:
        if not is_dry_run():
            Conflict.objects.filter(pk__in=self._outdated).delete()
            waiting = (each for fields in self._conflicts.values() for each in fields.values())
            Conflict.objects.bulk_create(each for each in waiting if each.pk is None)
            self._follow_rejections(decided)
        self.close(decided)
        self.memory.flush()
        return [(case.position, outcome) for case, outcome in decided]

    def _follow_rejections(self, decided: list[tuple[Case, Outcome]]) -> None:
        """Tie edited rows to their earlier rejections, so that no stale entry stays queued."""
        changed = defaultdict(list)
        for case, outcome in decided:
            if outcome.result in ("created", "updated", "rejected") and self.is_row(case):
                changed[case.scope].append(case)
        for scope, cases in changed.items():
            self.progress.rejected_rows(scope).hand_over(cases, self.progress.repeats_rows_of)

    def _decide_if_sure(self, case: Case) -> Outcome | None:
        """Decide a row that repeats what was said before, or that only its ID can place."""
        submission, seen = case.submission, self.origin.seen
        if record := next((r for r in self.found.mended_from(case) if r.id not in seen), None):
            return self._repeat_mended(case, record)
        named = self.found.by_source_key(case)
        if named and (submission.delete or submission.supersedes):
            case.record = named[-1]
            return self._decide_row(case)
        if submission.content is None or submission.always_new or submission.delete:
            return None
        alike = [record for record in self.found.by_key(case) if record.content]
        if submission.source_key:
            alike = [r for r in alike if r.source_key in ("", submission.source_key)]
            alike.sort(key=lambda record: not record.source_key)
        if not (submission.gone or has_errors(case.problems)):
            free = [record for record in alike if record.id not in seen]
            # A row's own record comes before one that an editor made.
            free.sort(key=lambda record: self.memory.latest(record) is None)
            case.record = next((r for r in free if self.found.is_repeat(case, r)), None)
        if case.record is None and not submission.gone:
            case.record = next((r for r in named if self._repeats_id(case, r)), None)
        if case.record:
            return self._decide_row(case)
        if kind_named(submission.kind).repeats_are_copies or has_errors(case.problems):
            return None
        used = (r for r in alike if r.id in seen and r.source_key == submission.source_key)
        if any(self.found.is_repeat(case, record) for record in used):
            return case.ends("skipped", refusals.said_twice())
        return None

    def _repeats_id(self, case: Case, record: Stored) -> bool:
        """Tell whether an earlier row of this import has this ID, and is not another sheet's."""
        return record.id in self.progress.named and (
            record.id in self.progress.named_in.get(case.submission.file, ())
            or self.found.may_be_corrected(case, record)
        )

    def _repeat_mended(self, case: Case, record: Stored) -> Outcome:
        case.record = record
        # The cells are the same, but the files that they name may not be.
        files = set(attachments_of(case.submission.content))
        if files and files.difference(attachments_of(self.found.last_read(case, record))):
            return self._decide_row(case)
        case.problems = []
        self._claim(case, record)
        return case.ends("unchanged")

    def _claim(self, case: Case, record: Stored) -> None:
        self.origin.seen.add(record.id)
        if record.source_key and record.source_key == case.submission.source_key:
            self.progress.named.add(record.id)
            self.progress.named_in[case.submission.file].add(record.id)
        self.progress.note_repeat(record, self.memory)

    def _decide_row(self, case: Case) -> Outcome:
        """Decide a row whose `case.record` has been found, or is None for a new one."""
        submission, record = case.submission, case.record
        said = self.found.own(case, record) if record else None
        if submission.gone:
            return self._withdraw_gone(case, said)
        excused = said.excused.split() if said else []
        still = [p for p in case.problems if excused and excuse_for(p) in excused]
        case.problems = [problem for problem in case.problems if problem not in still]
        named = self.found.by_source_key(case)
        if named and record not in named:
            case.problems.append(notices.source_key_reused(submission.source_key, named[0].label))
        self._merged = None
        outcome = self.decide(case)
        if case.record and outcome.result not in ("rejected", "skipped"):
            self._claim(case, case.record)
            if self._merged:
                self._note_conflicts(case, case.record, said, outcome)
                self._remember(case, said, encode(self._merged.said), still)
        return outcome

    def _withdraw_gone(self, case: Case, said: Said | None) -> Outcome:
        """Withdraw a record that its row says is gone, once: if an editor restores it, it stays."""
        if not (case.record and said) or said.gone:
            return case.ends("skipped")
        was_withdrawn = case.record.status == Status.DELETED
        outcome = self.withdraw(case)
        self._remember(case, said, said.content, [])
        if was_withdrawn:
            return case.ends("skipped")
        outcome.problems.append(notices.no_longer_held(case.record.label))
        return outcome

    def _remember(self, case: Case, last: Said | None, content: str, still: list[Problem]) -> None:
        submission, record = case.submission, case.record
        assert record is not None
        key = row_key(submission, case.key)
        if last and (last.content, last.key, last.gone) == (content, key, submission.gone):
            return
        source, excused = source_name(submission.file), " ".join(map(excuse_for, still))
        said = Said(record.id, source, self.origin.run, key, record.sequence, content)
        said.gone, said.excused = submission.gone, excused
        self.memory.add(said, record)

    def _note_conflicts(
        self, case: Case, record: Stored, last: Said | None, outcome: Outcome
    ) -> None:
        merged, kind = self._merged, kind_named(record.kind)
        assert merged is not None
        waiting = self._conflicts.get(record.id, {})
        if not (waiting or merged.conflicts or merged.overtaken):
            return
        offered, earlier = encode(merged.said), last.content if last else ""
        changed = kind.comparison.differing(kind.decode(earlier), merged.said) if earlier else set()
        for name in sorted(merged.conflicts | (changed & waiting.keys())):
            if name in waiting and name not in changed:
                continue
            replaced = waiting.pop(name, None)
            self._outdated += [replaced.pk] if replaced and replaced.pk else []
            if name in merged.conflicts:
                self._conflicts[record.id][name] = Conflict(
                    record_id=record.id,
                    field=name,
                    received=self.store.clock.stamp,
                    run=self.origin.run,
                    file=xml.without_forbidden(case.submission.file),
                    row=case.submission.row,
                    offered=offered,
                    earlier=replaced.earlier if replaced else earlier,
                )
        for name in sorted(merged.conflicts | merged.overtaken):
            notice = notices.conflict if name in merged.conflicts else notices.overtaken
            sides = contrast_field(kind, merged.content, merged.said, name)
            outcome.problems.append(notice(name, *sides))
        outcome.in_conflict = bool(merged.conflicts)

    def named_record(self, case: Case) -> Stored | None:
        return case.record if self.is_row(case) else super().named_record(case)

    def match_by_key(self, case: Case, collection: Collection) -> Outcome | None:
        """Warn when another record has the row's key. The row is known to be new by now."""
        if not kind_named(case.submission.kind).repeats_are_copies:
            alike = self.found.by_key(case)
            used = next((record for record in alike if record.id in self.origin.seen), None)
            if used and not (case.submission.source_key and used.source_key):
                case.problems.append(refusals.namesake(used.identifier))
        return None

    def judge(self, case: Case, collection: Collection) -> Outcome:
        record = case.record
        if not (record and record.content and self._was_withdrawn_on_purpose(case, record)):
            return super().judge(case, collection)
        if self.origin.keep_withdrawn:
            self.origin.seen.add(record.id)
            case.problems = []
            return case.ends("unchanged", notices.left_withdrawn(record.label))
        outcome = super().judge(case, collection)
        if record.status != Status.DELETED:
            outcome.problems.append(notices.restored(record.label))
        return outcome

    def _was_withdrawn_on_purpose(self, case: Case, record: Stored) -> bool:
        """Tell whether a withdrawal was not by an undo, by this file, or earlier in this import."""
        if record.status != Status.DELETED or record.id in self._undone:
            return False
        said = self.found.own(case, record)
        return not (said and said.gone) and record.id not in self.origin.seen

    def draft(
        self, case: Case, collection: Collection, record: Stored | None
    ) -> tuple[Any, list[Problem]]:
        if case.submission.identifier:
            if record and record.content and not self.origin.overwrite:
                _leave_out_removed_files(case, record)
            return super().draft(case, collection, record)
        cataloguer, repairs = self.cataloguer(case.submission.kind), list[Problem]()

        def complete(content: Any) -> Any:
            return cataloguer.complete(content, collection, repairs)

        if record and record.content:
            source = source_name(case.submission.file)
            sides = self.memory.sides(record, source, self._conflicts.get(record.id, {}))
            self._merged = three_way(case.submission, sides, complete, self.origin.overwrite)
        else:
            content = complete(case.submission.content)
            self._merged = Merged(content, content)
        return self._merged.content, [p for n, p in enumerate(repairs) if p not in repairs[:n]]

    def verdict(self, case: Case, outcome: Outcome) -> rejections.Verdict:
        verdict = super().verdict(case, outcome)
        if outcome.result != "rejected" or not self.is_row(case):
            return verdict
        is_others = any(problem.code == "identifier-repeated" for problem in outcome.problems)
        return verdict._replace(target=case.record.id if case.record and not is_others else 0)


def _leave_out_removed_files(case: Case, record: Stored) -> None:
    """Drop from a submission the files that a person has taken from its record."""
    if not (files := attachments_of(case.submission.content)):
        return
    held = {file.sha256 for file in attachments_of(kind_named(record.kind).decode(record.content))}
    new = (file for file in files if file.sha256 not in held)
    removed = [file for file in new if removed_files.was_decided_by_hand(record.id, file)]
    case.problems += [removed_files.kept(file, record.label) for file in removed]
    others = (file for file in files if file not in removed)
    case.submission.content = with_attachments(case.submission.content, others)


def withdrawn_by_undoing(ids: list[int]) -> set[int]:
    """Return those of these records whose last withdrawal undid an import."""
    withdrawals = Revision.objects.filter(record__in=ids, action=Action.WITHDRAWN)
    last = withdrawals.values("record").annotate(last=Max("sequence")).values("last")
    undoings = Revision.objects.filter(pk__in=last, run__startswith=UNDOING)
    return set(undoings.values_list("record", flat=True)) if ids else set()
