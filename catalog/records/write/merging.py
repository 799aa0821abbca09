"""Merges a row that is imported again into its record: three ways, field by field."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from django.utils.translation import gettext as _

from catalog.formats.attachments import added_to, attachments_of, with_access, with_attachments
from catalog.records.file_labels import describe_file
from catalog.records.kinds import Kind, kind_named
from catalog.records.models import Conflict
from catalog.records.submissions import Submission
from catalog.records.write.storing import Stored


def two_way(stored: Any, submission: Submission) -> Any:
    """Merge all that the input says into the stored content. It may add files, but removes none."""
    new = submission.content
    if not (files := added_to(attachments_of(stored), attachments_of(new))):
        return _merge_fields(stored, submission)
    bare = replace(submission, content=with_attachments(new, ()))
    return with_attachments(_merge_fields(with_attachments(stored, ()), bare), files)


def _without_unlisted(said: Any, submission: Submission) -> Any:
    """Drop from what a row said the files that it no longer lists; give the rest its access."""
    listed = {file.name for file in attachments_of(submission.content)}
    files = attachments_of(said)
    if submission.file_access:
        files = with_access(files, *submission.file_access)
    kept = (f for f in files if f.name in listed or f.role not in submission.lists_files)
    return with_attachments(said, kept)


def _merge_fields(stored: Any, submission: Submission) -> Any:
    """Let the kind merge the two contents. A default replaces nothing that is filled."""
    kind = kind_named(submission.kind)
    merged = kind.merge(stored, submission.content, submission.given)
    if kind.fields.added:
        merged = kind.fields.with_added(merged, stored, submission.content, submission.given)
    if not submission.assumed or merged == stored:
        return merged
    filled = submission.assumed & kind.comparison.fields(stored).keys()
    # “Undetermined” is a default for an empty field only in a new record.
    filled |= submission.assumed - kind.comparison.fields(merged).keys()
    if not filled & kind.comparison.differing(stored, merged):
        return merged
    return kind.merge(stored, kind.comparison.with_fields(merged, stored, filled), None)


@dataclass(slots=True)
class Merged:
    """The result of a three-way merge."""

    # What the record is to hold.
    content: Any
    # What the record would hold if only this file had ever spoken of it.
    said: Any
    # Fields that kept the record's value against a changed cell.
    conflicts: set[str] = field(default_factory=set)
    # Fields that another file has changed since this one last did.
    overtaken: set[str] = field(default_factory=set)


@dataclass(frozen=True)
class Sides:
    """A record's content, beside what files have said of it."""

    current: Any
    # What this file said last time, and what any file said last. None if none has spoken.
    own: Any = None
    latest: Any = None
    # By field.
    open_conflicts: Mapping[str, Conflict] = field(default_factory=dict)


def three_way(
    submission: Submission, sides: Sides, complete: Callable[[Any], Any], overwrite: bool = False
) -> Merged:
    """Change the fields whose cells have changed, unless the record changed there too.

    `complete` is the kind's filling in and repairing.
    """
    kind = kind_named(submission.kind)
    compare, current = kind.comparison, sides.current
    if sides.own is None:
        said, offered = complete(submission.content), complete(two_way(current, submission))
        changed = compare.differing(current, offered) & compare.fields(offered).keys()
        edited = set(compare.fields(current))
    else:
        as_read = _without_unlisted(two_way(sides.own, submission), submission)
        said = offered = complete(as_read)
        if current == sides.own and not sides.open_conflicts:
            return Merged(said, said)
        changed = compare.differing(sides.own, as_read) & compare.differing(sides.own, said)
        edited = compare.differing(sides.own, current) & compare.differing(sides.latest, current)
    apart = compare.differing(current, offered)
    changed -= submission.assumed & compare.fields(current).keys()
    for name, conflict in sides.open_conflicts.items():
        if _agree(kind, name, offered, conflict.earlier):
            changed.discard(name)
        elif _agree(kind, name, offered, conflict.offered):
            changed.add(name)
            edited.add(name)
    changed &= apart
    overtaken: set[str] = set()
    if sides.own != sides.latest:
        stated = compare.fields(submission.content).keys() - submission.assumed
        overtaken = (apart & stated) - changed - compare.differing(sides.latest, current)
    taken = changed | overtaken if overwrite else changed - edited
    content = with_taken(kind, current, offered, taken)
    return Merged(complete(content) if taken else current, said, changed - taken, overtaken - taken)


def with_taken(kind: Kind[Any], current: Any, offered: Any, names: Iterable[str]) -> Any:
    """Return the current content with the offered values in the named fields."""
    return kind.merge(current, kind.comparison.with_fields(current, offered, names), None)


def _agree(kind: Kind[Any], name: str, content: Any, encoded: str) -> bool:
    return bool(encoded) and name not in kind.comparison.differing(content, kind.decode(encoded))


def contrast(kind: Kind[Any], first: Any, second: Any) -> list[tuple[str, str, str]]:
    """List (label, first's text, second's text) wherever two contents read differently."""
    one, other = _by_label(kind, first), _by_label(kind, second)
    return [
        (label, one.get(label, ""), other.get(label, ""))
        for label in other | one
        if one.get(label) != other.get(label)
    ]


def _by_label(kind: Kind[Any], content: Any) -> dict[str, str]:
    values: dict[str, list[str]] = {}
    for label, value in () if content is None else _described(kind, content):
        values.setdefault(str(label), []).append(value)
    return {label: "\n".join(each) for label, each in values.items()}


def _described(kind: Kind[Any], content: Any) -> Iterator[tuple[str, str]]:
    yield from kind.curation.describe(with_attachments(content, ()))
    yield from ((_("File"), describe_file(file)) for file in attachments_of(content))


def contrast_field(kind: Kind[Any], current: Any, offered: Any, name: str) -> tuple[str, str, str]:
    """Return one field's label, the record's text and the file's."""
    found = contrast(kind, current, kind.comparison.with_fields(current, offered, [name]))

    if len(found) <= 1:
        return found[0] if found else (kind.field_label(name), "", "")
    own, other = ("\n".join(f"{e[0]}: {e[side]}" for e in found if e[side]) for side in (1, 2))
    return ", ".join(label for label, *_ in found), own, other


def close_settled_conflicts(changed: list[Stored]) -> None:
    """Forget the conflicts of records that have come to hold the file's value."""
    records = {record.id: record for record in changed}
    settled = []
    for conflict in Conflict.objects.filter(record__in=records):
        record = records[conflict.record_id]
        kind = kind_named(record.kind)
        if _agree(kind, conflict.field, kind.decode(record.content), conflict.offered):
            settled.append(conflict.pk)
    Conflict.objects.filter(pk__in=settled).delete()
