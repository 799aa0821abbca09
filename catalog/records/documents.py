"""What an import and a kind tell each other about documents that no row names."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from django.db.models import QuerySet

from catalog.formats.attachments import Attachment
from catalog.formats.probe import Probe
from catalog.formats.problems import Problem
from catalog.records.models import Record
from catalog.records.submissions import Submission


@dataclass(eq=False, slots=True)
class Document:
    """A file that has been read, and is not stored yet."""

    file: Attachment
    # What it says of itself, as the kind read it; None if it could not be read.
    facts: Any = None
    # The record that an earlier import gave these bytes to.
    holder: Record | None = None
    problems: list[Problem] = field(default_factory=list)


@dataclass(slots=True)
class Destination:
    """Where some documents go: to a record, or into a new one. With neither, they are left out."""

    documents: list[Document]
    record: Record | None = None
    # Without its attachments.
    new: Submission | None = None
    # Fills the gaps in a record's content, when the record gains a file.
    complete: Callable[[Any], Any] = lambda content: content


@dataclass(frozen=True)
class DocumentReader:
    """For a kind whose documents say which record they are."""

    # Tells a document from a list of records, where the file's suffix does not.
    recognises: Callable[[Probe], bool]
    media_types: Collection[str]
    # Runs in the limited process, so its module must not need Django. Given a file, its media
    # type and whether it has scanned pages, it returns `Document.facts` and what `keep` takes.
    read: Callable[[Path, str, bool], tuple[Any, Any]]
    # Given an import's documents, its defaults, and the records that it may change.
    place: Callable[
        [Sequence[Document], Mapping[str, str], QuerySet[Record]], Iterable[Destination]
    ]
    # Stores what was derived from files, so that they are not read again.
    keep: Callable[[Sequence[tuple[Attachment, Any]]], object]
