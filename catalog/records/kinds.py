"""Kinds of record, and their registry. OAI, search, imports and pages know a kind only so."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, Generic, NamedTuple, TypeVar

import msgspec
from django.db.models import Model
from django.utils.text import capfirst

from catalog.formats import dublin_core, xml
from catalog.formats.fields import FieldTable
from catalog.formats.problems import Problem
from catalog.records.comparison import Comparison
from catalog.records.fields import label_of
from catalog.records.kind_parts import Curation, Files, LexmlNetwork, Pages, Search, Sheets
from catalog.records.models import Collection, Record
from catalog.records.registry import KINDS
from catalog.records.released_kinds import ReleasedKind, adopt_overrides
from catalog.records.submissions import Origin, Submission

__all__ = [
    "OAI_DC", "Cataloguer", "Envelope", "Format", "Kind", "TypedRow", "all_formats", "all_kinds",
    "kind_named", "kind_names", "kind_reading", "register",
]  # fmt: skip

Content = TypeVar("Content", bound=msgspec.Struct)
# A table of the kind, and one row's plain values by column attribute.
TypedRow = tuple[type[Model], dict[str, Any]]


class Format(NamedTuple):
    """An XML format that OAI-PMH serves."""

    prefix: str
    namespace: str
    # A path that starts with `/` is on this site.
    schema: str


OAI_DC = Format(dublin_core.PREFIX, dublin_core.NAMESPACE, dublin_core.SCHEMA)


class Envelope(NamedTuple):
    """What the catalog knows of a record apart from its content."""

    identifier: str
    # Counts the collection's records of this kind; never reused.
    serial: int
    collection: Collection


class Cataloguer(ABC, Generic[Content]):
    """A kind's rules. Made for each batch, under the write lock, so it may cache look-ups."""

    # What it has added to the catalog that records stored earlier show, such as a publisher.
    enrolled: tuple[Model, ...] = ()

    def __init__(self, origin: Origin) -> None:
        self.origin = origin

    def place(self, content: Content, problems: list[Problem]) -> Collection | None:
        """Find the collection that the content names, when the door gave none."""
        return None

    def complete(
        self, content: Content, collection: Collection, problems: list[Problem]
    ) -> Content:
        """Fill in and repair the content. Must give the same content when applied twice."""
        return content

    @abstractmethod
    def check(self, content: Content, collection: Collection | None) -> Iterable[Problem]:
        """Find the content's faults. An error keeps it from being published."""

    def check_new_files(self, collection: Collection) -> Iterable[Problem]:
        """Warn of what keeps harvesters from the documents that a record is being given."""
        return ()

    @abstractmethod
    def render(self, content: Content, envelope: Envelope) -> dict[str, str]:
        """Write the XML document for each prefix that this record is served in."""


class Kind(ReleasedKind, ABC, Generic[Content]):
    """What the write path needs to store a kind of record, and a part for each other app."""

    name: str
    content_type: type[Content]
    fields: FieldTable[Any] = FieldTable(msgspec.Struct)
    # Extends Record.
    model: type[Record]
    # Other typed tables; each has a foreign key to `model` or to Record.
    tables: Sequence[type[Model]] = ()
    # Richest first.
    formats: Sequence[Format] = (OAI_DC,)
    # Raise it when `render`, `rows` or `title` change: stored records are then made again.
    crosswalk_version = 1
    # Raise it when `search.documents` changes: the index is then rebuilt.
    search_version = 1
    # Whether two equal inputs are two things (copies of a comic) or one said twice (a law).
    repeats_are_copies = False
    # Whether a picture that is attached with no role becomes the record's cover.
    pictures_are_covers = False
    # Says how a file that is imported again finds its records, and merges with them.
    comparison: Comparison[Content] = Comparison()
    # Dotted paths of its REST viewsets, by route.
    viewsets: Mapping[str, str] = {}

    sheets = Sheets()
    files = Files()
    search = Search()
    pages = Pages()
    curation = Curation()
    lexml = LexmlNetwork()

    @property
    def label(self) -> str:
        return str(self.model._meta.verbose_name)

    @property
    def plural(self) -> str:
        return str(self.model._meta.verbose_name_plural)

    @property
    def holds_files(self) -> bool:
        return "attachments" in self.content_type.__struct_fields__

    @cached_property
    def decode(self) -> Callable[[str], Content]:
        return msgspec.json.Decoder(self.content_type).decode

    @abstractmethod
    def cataloguer(self, origin: Origin, /) -> Cataloguer[Content]: ...

    @abstractmethod
    def key(self, content: Content, /) -> str:
        """Make the natural key, which is equal for inputs that describe the same thing."""

    @abstractmethod
    def title(self, content: Content, /) -> str: ...

    @abstractmethod
    def rows(self, content: Content, /) -> Iterable[TypedRow]:
        """Make one row of `model`, and any of `tables`. Also called on rejected content."""

    def after_write(self, ids: Sequence[int], /) -> None:
        """Update what these records imply for others, in the transaction that wrote them."""

    def is_public(self, content: Content) -> bool:
        return True

    def merge(self, stored: Content, new: Content, given: frozenset[str] | None) -> Content:
        """Return what a record becomes when `new` arrives. Returning `stored` ignores the input."""
        if given is None:
            return new
        fields = given.intersection(new.__struct_fields__)
        return msgspec.structs.replace(stored, **{name: getattr(new, name) for name in fields})

    def field_label(self, name: str) -> str:
        """Return what people call a field or a column."""
        if name in self.fields and name not in self.field_labels:
            return label_of(self.fields[name])
        own = {field.name: field.verbose_name for field in self.model._meta.fields}
        return str(capfirst(self.field_labels.get(name) or own.get(name) or name.replace("_", " ")))

    def redact(self, text: str) -> str:
        """Remove from rejected input what must never be stored. JSON and XML stay well formed."""
        return text

    def demo(self) -> Iterable[Submission]:
        """Make sample records. Called inside a transaction, and may create their collections."""
        return ()


def register(kind: Kind[Any]) -> None:
    """Add a kind to the catalog. Call it in the app's `ready`."""
    adopt_overrides(kind)
    KINDS[kind.name] = kind


def all_kinds() -> list[Kind[Any]]:
    return list(KINDS.values())


def kind_names() -> list[str]:
    return list(KINDS)


def kind_named(name: str) -> Kind[Any]:
    """Return a registered kind. Raises KeyError."""
    return KINDS[name]


def kind_reading(node: xml.Element, chosen: str = "") -> Kind[Any] | None:
    """Find the kind that reads an XML record: the chosen one, or the one with the best claim."""
    able = [kind for kind in all_kinds() if kind.files.reads_element(node)]
    if chosen:
        return next((kind for kind in able if kind.name == chosen), None)
    return max(
        able, key=lambda k: (k.files.claims_element(node), k.files.is_fallback), default=None
    )


def all_formats() -> dict[str, Format]:
    """Return every kind's XML formats, by prefix."""
    return {form.prefix: form for kind in all_kinds() for form in kind.formats}
