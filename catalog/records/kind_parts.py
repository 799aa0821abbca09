"""What a kind offers to each of the other apps. It leaves out what it has no use for."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import IO, Any

import msgspec
from django.db.models import Model, QuerySet
from django.http import HttpRequest

from catalog.formats import xml
from catalog.formats.abnt import Reference, sentence
from catalog.formats.attachments import FileLink
from catalog.formats.lexml.profile import Rule
from catalog.formats.probe import Probe
from catalog.formats.problems import Problem
from catalog.formats.tables.columns import Column
from catalog.formats.tables.sheet import Line
from catalog.formats.tables.table import Row, Table
from catalog.records.documents import DocumentReader
from catalog.records.models import Collection, Record
from catalog.records.search_documents import Facet, SearchDocument
from catalog.records.submissions import Origin, Outcome, Submission

__all__ = [
    "Curation", "Exporter", "FileReader", "Files", "LexmlNetwork", "Pages", "Search", "Sheets",
]  # fmt: skip

Exporter = Callable[[IO[bytes], Iterable[Record]], None]


def _missing(*arguments: Any) -> Any:
    raise NotImplementedError


@dataclass(frozen=True)
class Sheets:
    """Spreadsheets in and out. With `columns`, `read_row` and `write_row` are needed."""

    columns: Sequence[Column] = ()
    # The caller fills in the identifier, the place and the raw cells.
    read_row: Callable[[Row], Submission] = _missing
    # Cells by field, such that importing them changes nothing.
    write_row: Callable[[Record], dict[str, str]] = _missing
    # One row for each record that a row stands for, as “issues 1-12” stands for twelve.
    split_row: Callable[[Row], Sequence[Row]] = lambda row: [row]
    # How well a sheet suits the kind. The highest score takes it.
    fit: Callable[[Table, Sequence[Line]], float] = lambda table, sample: len(table.mapping)
    # Values for columns that follow from the collection, such as its publisher's place.
    defaults_for: Callable[[Collection], Mapping[str, str]] = lambda collection: {}
    # What the kind's own cells say of who may have the row's files: “Acesso restrito”.
    access_of: Callable[[Row], Sequence[str]] = lambda row: ()


@dataclass(frozen=True)
class FileReader:
    """Reads a format that is neither a table nor XML records."""

    recognises: Callable[[Probe], bool]
    # Given the `--default` values. Yields a Problem for what concerns the whole file;
    # raises InputError if none of it can be read.
    read: Callable[[Probe, Mapping[str, str]], Iterator[Submission | Problem]]


@dataclass(frozen=True)
class Files:
    """XML records and the kind's own file formats."""

    # Whether a start tag opens a record of the kind. Its children are not there yet.
    reads_element: Callable[[xml.Element], bool] = lambda node: False
    # Given the `--default` values.
    read_element: Callable[[xml.Element, Mapping[str, str]], Submission] = _missing
    # Whether a whole record that other kinds also read bears this kind's own marks.
    claims_element: Callable[[xml.Element], bool] = lambda node: False
    # Takes XML that several kinds can read, such as plain Dublin Core, when none is chosen.
    is_fallback: bool = False
    readers: Sequence[FileReader] = ()
    # By the name that `export --format` takes.
    exporters: Mapping[str, Exporter] = field(default_factory=dict)
    # The content as its XML shows it, with the addresses of the files that it holds. Without
    # this, an open file's address is added to `oai_dc`.
    with_links: Callable[[Any, Sequence[FileLink]], Any] | None = None
    # Takes those addresses out again, when the catalog's own XML is imported.
    without_links: Callable[[Any, set[str]], Any] = lambda content, urls: content
    # Of the file names that name a record, as `lei-12-2019.pdf` does: all that each may mean,
    # among the given records.
    records_named: Callable[[Sequence[str], QuerySet[Record]], Mapping[str, Sequence[Record]]] = (
        lambda names, among: {}
    )
    # Takes the documents that no row names.
    documents: DocumentReader | None = None


@dataclass(frozen=True)
class Search:
    """What the index holds, and what people can narrow a search by."""

    # One for each record, in order.
    documents: Callable[[Sequence[Record]], Iterable[SearchDocument]] = lambda records: (
        SearchDocument(record.label) for record in records
    )
    facets: Sequence[Facet] = ()
    # The names of `field:term` queries.
    fields: Sequence[str] = ()
    # The facets that get a browse page and a place on the home page; None for all.
    browse_facets: Sequence[str] | None = None


def _plain_reference(record: Record) -> Reference:
    return Reference("", record.label.rstrip("."), f". {sentence(record.collection.name)}")


@dataclass(frozen=True)
class Pages:
    """The public pages."""

    # The record's page. Another template extends this one.
    template: str = "pages/record.html"
    context: Callable[[Record, HttpRequest], dict[str, Any]] = lambda record, request: {}
    # The ABNT citation. The page adds “Disponível em” and “Acesso em”.
    reference: Callable[[Record], Reference] = _plain_reference
    # schema.org properties, over the page's own: name, description, date, identifier, url.
    json_ld: Callable[[Record], dict[str, Any]] = lambda record: {}
    # The address to cite.
    permanent_path: Callable[[Record], str] = Record.get_absolute_url
    # The dotted path of the kind's own URL patterns.
    urls: str = ""
    # (label, path) of its own list pages, for the home and browse pages.
    browse_links: Callable[[], Sequence[tuple[str, str]]] = tuple


def _attributes(content: Any) -> Iterator[tuple[str, str]]:
    for name, value in msgspec.to_builtins(content).items():
        for each in value if isinstance(value, list | tuple) else [value]:
            parts = each.values() if isinstance(each, dict) else [each]
            yield name, ", ".join(map(str, parts))


@dataclass(frozen=True)
class Curation:
    """What the admin needs beyond the kind's ModelAdmin."""

    # A content's (label, value) pairs, for the differences in history and in conflicts.
    describe: Callable[[Any], Iterable[tuple[str, str]]] = _attributes
    # Narrows collections to those that are offered for new records.
    collections: Callable[[QuerySet[Collection]], QuerySet[Collection]] = lambda among: among
    # The records whose output or search text names this thing, or any of this model.
    records_showing: Callable[[Model | type[Model]], QuerySet[Any] | None] = lambda thing: None
    # Accepts the certain suggestions about a run's records. It hands on the outcome of each
    # record that is refused, and returns counts by name.
    accept_suggestions: Callable[[Origin, Callable[[Outcome], object]], Mapping[str, int]] = (
        lambda run, on_refusal: {}
    )


@dataclass(frozen=True)
class LexmlNetwork:
    """For a kind that is exchanged with the LexML portal."""

    # What a profile must permit, by publisher number, for a content to pass.
    profile_rules: Callable[[Any], Iterable[tuple[int, Rule]]] = lambda content: ()
    # (element, text) as the portal's SRU gives it. With none, SRU gives `oai_dc`.
    portal_fields: Callable[[Record], Sequence[tuple[str, str]]] = lambda record: ()
