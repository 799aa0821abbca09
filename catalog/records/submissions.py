"""What goes into the write path, and what comes out."""

import secrets
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any, Literal

from django.utils.translation import gettext_lazy as _

from catalog.formats.problems import Problem
from catalog.records.models import Collection

__all__ = ["Origin", "Outcome", "Submission"]

Result = Literal["created", "updated", "unchanged", "deleted", "rejected", "skipped"]
RESULTS: tuple[Result, ...] = ("created", "updated", "unchanged", "deleted", "rejected", "skipped")
RESULT_LABELS = {
    "created": _("created"),
    "updated": _("updated"),
    "unchanged": _("unchanged"),
    "deleted": _("withdrawn"),
    "rejected": _("rejected"),
    "skipped": _("skipped"),
}
# Starts the run of an undoing, whose withdrawals do not stand in the way of the next import.
UNDOING = "undo-"


class IdSet:
    """Record ids as bits: a run over ten million records remembers them in a few megabytes."""

    def __init__(self) -> None:
        self._blocks: dict[int, int] = {}

    def add(self, number: int) -> None:
        block, bit = divmod(number, 1024)
        self._blocks[block] = self._blocks.get(block, 0) | 1 << bit

    def __contains__(self, number: int) -> bool:
        block, bit = divmod(number, 1024)
        return bool(self._blocks.get(block, 0) >> bit & 1)


@dataclass
class Origin:
    """Who is writing, and through which door. Make one for each import, harvest or request."""

    door: str
    # None for the operator's commands, which may write to any collection.
    user: Any = None
    note: str = ""
    extend_profile: bool = False
    # Set by the source of a mirrored collection; nothing else may write there.
    mirror: bool = False
    # False where the sender sees the problems at once and still has the input: forms, REST.
    keep_rejections: bool = True
    run: str = field(default_factory=lambda: secrets.token_hex(8))
    # The records that this run has created, changed or found unchanged.
    seen: IdSet = field(default_factory=IdSet)
    _said: set[Hashable] = field(default_factory=set)
    # For files: where a cell and its record have both changed, take the cell.
    overwrite: bool = False
    # For files: a record that someone withdrew is not restored.
    keep_withdrawn: bool = False

    @property
    def is_editor(self) -> bool:
        return self.user is not None and not self.user.is_superuser

    def first_time(self, subject: Hashable) -> bool:
        """Tell whether this run meets the subject for the first time, so as to warn once."""
        said = subject in self._said
        self._said.add(subject)
        return not said


@dataclass(slots=True)
class Submission:
    """One record as a door read it.

    It replaces the record with its identifier; failing that, the collection's record with its
    source key; failing that, one with the same natural key. Otherwise it is new.
    """

    kind: str = ""
    content: Any = None
    # Found while reading. An error rejects the submission.
    problems: list[Problem] = field(default_factory=list)
    identifier: str = ""
    source_key: str = ""
    # None lets the content name its collection.
    collection: Collection | None = None
    # The fields that the input speaks of; the others keep their stored values. None means all.
    given: frozenset[str] | None = None
    # Taken as it is, with no merging: a form's save, a revert.
    replaces: bool = False
    delete: bool = False
    # A deletion of an unknown identifier is skipped, unless this asks for a tombstone.
    tombstone_if_unknown: bool = False
    # Counted and left out, such as a wish-list row.
    skip: bool = False
    # Never matched by natural key: a form's or REST's "add".
    always_new: bool = False
    # A later word on an identifier wins, as in an OAI list. Otherwise a repeat is an error.
    supersedes: bool = False
    # Refused if the record has changed since this sequence number.
    expected_sequence: int | None = None
    # None keeps what is stored.
    about: str | None = None
    named_set: str | None = None
    # Values for the admin's form that the content could not hold, to mend a rejection from.
    hints: dict[str, str] | None = None
    file: str = ""
    row: int | None = None
    # As it came: bytes, or a row's cells by header.
    raw: bytes | dict[str, str] = b""
    # Attributes of the content that a default filled. They never replace a stored value.
    assumed: frozenset[str] = frozenset()
    # With `skip`: the source no longer holds this, so a record that came from it is withdrawn.
    gone: bool = False
    # Natural keys under which an earlier release stored this same input.
    former_keys: tuple[str, ...] = ()
    # For a row: the text of the cells that were read, by field.
    values: dict[str, str] = field(default_factory=dict)
    # The roles whose files a row lists in full: a file that it listed before, and omits now, goes.
    lists_files: frozenset[str] = frozenset()
    # The access and embargo that a row states, also for the files that it gave before.
    file_access: tuple[str, str] | None = None
    # It only adds files, to a record that a row of the same import may have written.
    only_files: bool = False


@dataclass(slots=True)
class Outcome:
    """What the write path did with one submission."""

    submission: Submission
    result: Result
    problems: list[Problem]
    record_id: int | None = None
    identifier: str = ""
    # For an update: the record's content before and after, as JSON.
    change: tuple[str, str] | None = None
    # Whether the record kept a value of its own against the file's.
    in_conflict: bool = False
