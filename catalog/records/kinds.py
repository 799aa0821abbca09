"""The registry of kinds. OAI, search, imports and pages know a kind only through this."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import IO, TYPE_CHECKING, Any, Generic, NamedTuple, TypeVar

import msgspec
from django.db.models import Model, QuerySet
from django.http import HttpRequest
from django.utils.text import capfirst

from catalog.formats import dublin_core, xml
from catalog.formats.abnt import Reference, sentence
from catalog.formats.lexml.profile import Rule
from catalog.formats.probe import Probe
from catalog.formats.problems import Problem
from catalog.formats.tables.columns import Column
from catalog.formats.tables.sheet import Line
from catalog.formats.tables.table import Row, Table
from catalog.records.comparison import Comparison
from catalog.records.search_documents import Facet, SearchDocument
from catalog.records.submissions import Origin, Submission

if TYPE_CHECKING:
    from catalog.records.models import Collection, Record

Content = TypeVar("Content", bound=msgspec.Struct)
# A table of the kind, and one row's plain values by column attribute.
TypedRow = tuple[type[Model], dict[str, Any]]
Exporter = Callable[[IO[bytes], Iterable["Record"]], None]


class Format(NamedTuple):
    prefix: str
    namespace: str
    # A path that starts with `/` is on this site.
    schema: str


OAI_DC = Format(dublin_core.PREFIX, dublin_core.NAMESPACE, dublin_core.SCHEMA)


class Envelope(NamedTuple):
    identifier: str
    # Counts the collection's records of this kind; never reused.
    serial: int
    collection: "Collection"


@dataclass(frozen=True)
class FileReader:
    """For a format that is neither a table nor XML records."""

    recognises: Callable[[Probe], bool]
    # Given the `--default` values. Yields a Problem for what concerns the whole file;
    # raises InputError if none of it can be read.
    read: Callable[[Probe, Mapping[str, str]], Iterator[Submission | Problem]]


class Cataloguer(ABC, Generic[Content]):
    """A kind's rules. Made for each batch, under the write lock, so it may cache look-ups."""

    def __init__(self, origin: Origin) -> None:
        self.origin = origin

    def place(self, content: Content, problems: list[Problem]) -> "Collection | None":
        """The collection that the content names, when the door gave none."""
        return None

    def complete(
        self, content: Content, collection: "Collection", problems: list[Problem]
    ) -> Content:
        """Fills in and repairs. Must give the same content when applied twice."""
        return content

    @abstractmethod
    def check(self, content: Content, collection: "Collection | None") -> Iterable[Problem]: ...

    @abstractmethod
    def render(self, content: Content, envelope: Envelope) -> dict[str, str]:
        """The XML document for each prefix that this record is served in."""


class Kind(ABC, Generic[Content]):
    name: str
    content_type: type[Content]
    # Extends Record.
    model: type["Record"]
    # Other typed tables; each has a foreign key to `model` or to Record.
    tables: Sequence[type[Model]] = ()
    # Richest first.
    formats: Sequence[Format] = (OAI_DC,)
    # Raise it when `render`, `rows` or `label` change: stored records are then made again.
    crosswalk_version = 1
    # Raise it when `search_document` changes: the index is then rebuilt.
    search_version = 1
    # Whether two equal inputs are two things (copies of a comic) or one said twice (a law).
    repeats_are_copies = False
    # Says how a file that is imported again finds its records, and merges with them.
    comparison: Comparison[Content] = Comparison()
    # Takes XML that several kinds can read, such as plain Dublin Core, when none is chosen.
    is_fallback = False
    columns: Sequence[Column] = ()
    # For columns that are not fields of `model`.
    field_labels: Mapping[str, Any] = {}
    file_readers: Sequence[FileReader] = ()
    exporters: Mapping[str, Exporter] = {}
    facets: Sequence[Facet] = ()
    search_fields: Sequence[str] = ()
    # Names of the facets that get a browse page and a place on the home page; None for all.
    browse_facets: Sequence[str] | None = None
    # The record page; it extends `pages/record.html`.
    template: str
    # Dotted paths of the kind's own public URL patterns, and of its REST viewsets by route.
    urls: str = ""
    viewsets: Mapping[str, str] = {}

    @property
    def label(self) -> str:
        return str(self.model._meta.verbose_name)

    @property
    def plural(self) -> str:
        return str(self.model._meta.verbose_name_plural)

    @cached_property
    def decode(self) -> Callable[[str], Content]:
        return msgspec.json.Decoder(self.content_type).decode

    @abstractmethod
    def cataloguer(self, origin: Origin) -> Cataloguer[Content]: ...

    @abstractmethod
    def key(self, content: Content) -> str:
        """Equal for inputs that describe the same thing."""

    @abstractmethod
    def title(self, content: Content) -> str: ...

    @abstractmethod
    def rows(self, content: Content) -> Iterable[TypedRow]:
        """One row of `model`, and any of `tables`. Also called on rejected content."""

    @abstractmethod
    def search_documents(self, records: Sequence["Record"]) -> Iterable[SearchDocument]:
        """One for each record, in order."""

    def is_public(self, content: Content) -> bool:
        return True

    def profile_rules(self, content: Content) -> Iterable[tuple[int, Rule]]:
        """What a LexML profile must permit, by publisher number, for the content to pass."""
        return ()

    def merge(self, stored: Content, new: Content, given: frozenset[str] | None) -> Content:
        """What a record becomes when `new` arrives. Returning `stored` ignores the input."""
        if given is None:
            return new
        fields = given.intersection(new.__struct_fields__)
        return msgspec.structs.replace(stored, **{name: getattr(new, name) for name in fields})

    def field_label(self, name: str) -> str:
        """What people call one of the `columns`."""
        own = {field.name: field.verbose_name for field in self.model._meta.fields}
        return str(
            capfirst(str(self.field_labels.get(name) or own.get(name) or name.replace("_", " ")))
        )

    def redact(self, text: str) -> str:
        """Rejected input without what must never be stored. JSON and XML stay well formed."""
        return text

    def defaults_for(self, collection: "Collection") -> Mapping[str, str]:
        """Values for `columns` that follow from the collection, such as its publisher's place."""
        return {}

    def split_row(self, row: Row) -> Sequence[Row]:
        """One row for each record that the row stands for, as “issues 1-12” stands for twelve."""
        return [row]

    def read_row(self, row: Row) -> Submission:
        """Needed if there are `columns`. The caller fills in identifier, place and raw."""
        raise NotImplementedError

    def table_fit(self, table: Table, sample: Sequence[Line]) -> float:
        """Score how well a sheet suits this kind; the highest score takes it."""
        return len(table.mapping)

    def to_row(self, record: "Record") -> dict[str, str]:
        """Cells by field, such that importing them changes nothing."""
        raise NotImplementedError

    def reads_element(self, node: xml.Element) -> bool:
        """Whether a start tag opens a record of this kind. Children are not there yet."""
        return False

    def claims_element(self, node: xml.Element) -> bool:
        """Whether a whole record that other kinds also read bears this kind's own marks."""
        return False

    def read_element(self, node: xml.Element, defaults: Mapping[str, str]) -> Submission:
        raise NotImplementedError

    def describe(self, content: Content) -> Iterable[tuple[str, str]]:
        """(label, value) pairs for the history's differences."""
        for name, value in msgspec.to_builtins(content).items():
            for each in value if isinstance(value, list | tuple) else [value]:
                parts = each.values() if isinstance(each, dict) else [each]
                yield name, ", ".join(map(str, parts))

    def collections(self, among: "QuerySet[Collection]") -> "QuerySet[Collection]":
        """Those that the admin offers for new records of this kind."""
        return among

    def records_showing(self, thing: Model | type[Model]) -> "QuerySet[Record] | None":
        """Records whose output or search text names this thing (or any of this model)."""
        return None

    def page_context(self, record: "Record", request: HttpRequest) -> dict[str, Any]:
        return {}

    def portal_fields(self, record: "Record") -> Sequence[tuple[str, str]]:
        """(element, text) as the LexML portal's SRU gives it. With none, SRU gives `oai_dc`."""
        return ()

    def permanent_path(self, record: "Record") -> str:
        """The address to cite."""
        return record.get_absolute_url()

    def reference(self, record: "Record") -> Reference:
        """The ABNT citation. The page adds “Disponível em” and “Acesso em”."""
        return Reference("", record.label.rstrip("."), f". {sentence(record.collection.name)}")

    def json_ld(self, record: "Record") -> dict[str, Any]:
        """schema.org properties, over the page's own: name, description, date, identifier, url."""
        return {}

    def browse_links(self) -> Sequence[tuple[str, str]]:
        """(label, path) of the kind's own list pages, for the home and browse pages."""
        return ()

    def demo(self) -> Iterable[Submission]:
        """Sample records. Called inside a transaction, and may create their collections."""
        return ()


_registry: dict[str, Kind[Any]] = {}


def register(kind: Kind[Any]) -> None:
    _registry[kind.name] = kind


def all_kinds() -> list[Kind[Any]]:
    return list(_registry.values())


def kind_names() -> list[str]:
    return list(_registry)


def kind_named(name: str) -> Kind[Any]:
    return _registry[name]


def kind_reading(node: xml.Element, chosen: str = "") -> Kind[Any] | None:
    able = [kind for kind in _registry.values() if kind.reads_element(node)]
    if chosen:
        return next((kind for kind in able if kind.name == chosen), None)
    return max(able, key=lambda kind: (kind.claims_element(node), kind.is_fallback), default=None)


def all_formats() -> dict[str, Format]:
    return {form.prefix: form for kind in _registry.values() for form in kind.formats}
