"""The index's fields, which follow from the registered kinds, and a record's entry."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from typing import Any

import tantivy
from django.utils.translation import gettext_lazy as _

from catalog.records.cleaning import digest
from catalog.records.kinds import all_kinds
from catalog.records.models import Collection, Record, Status
from catalog.records.search_documents import Facet, SearchDocument
from catalog.search import analysis

# Raise it when the fields or the entries change: the index is then rebuilt.
VERSION = 1
# Field: weight.
TEXT_FIELDS = {"numbers": 8.0, "title": 4.0, "names": 4.0, "summary": 1.5, "text": 1.0}


def _kind_labels(names: Sequence[str]) -> Mapping[str, str]:
    return {kind.name: kind.plural.capitalize() for kind in all_kinds()}


def _collection_labels(slugs: Sequence[str]) -> Mapping[str, str]:
    return dict(Collection.objects.filter(slug__in=slugs).values_list("slug", "name"))


@cache
def facets() -> dict[str, Facet]:
    declared = [
        Facet("kind", _("Kind"), _kind_labels),
        *(facet for kind in all_kinds() for facet in kind.facets),
        Facet("year", _("Year")),
        Facet("collection", _("Collection"), _collection_labels),
    ]
    found: dict[str, Facet] = {}
    for facet in declared:
        found.setdefault(facet.name, facet)
    return found


@cache
def search_fields() -> list[str]:
    return list(dict.fromkeys(name for kind in all_kinds() for name in kind.search_fields))


@cache
def fingerprint() -> str:
    versions = [(kind.name, kind.search_version) for kind in all_kinds()]
    return digest(VERSION, analysis.VERSION, versions, list(facets()), search_fields())[:12]


@cache
def schema() -> tantivy.Schema:
    builder = tantivy.SchemaBuilder()
    builder.add_integer_field("id", indexed=True, fast=True)
    builder.add_integer_field("date", fast=True)
    builder.add_integer_field("owner", indexed=True)
    builder.add_text_field("checkpoint", stored=True, tokenizer_name="raw", index_option="basic")
    # `standing` is the kind and status. Words that are not public go to `withheld` alone.
    for name in ("standing", "exact"):
        builder.add_text_field(name, tokenizer_name="raw", index_option="basic")
    for name in (*TEXT_FIELDS, "withheld", *(f"field_{name}" for name in search_fields())):
        builder.add_text_field(name, tokenizer_name="whitespace")
    for name in facets():
        builder.add_text_field(
            f"facet_{name}", fast=True, tokenizer_name="raw", index_option="basic"
        )
    return builder.build()


def _each(values: Iterable[str]) -> list[str]:
    return [analysis.analysed(value) for value in values if value]


def entry(record: Record, document: SearchDocument, slug: str) -> dict[str, Any]:
    texts = {
        "numbers": _each(document.numbers),
        "title": _each([document.title]),
        "names": _each(document.names),
        "summary": _each([document.summary]),
        "text": _each(document.text),
    }
    fields: dict[str, Any] = {"id": record.pk, "owner": record.collection_id}
    if record.status != Status.LIVE:
        withheld = [value for values in texts.values() for value in values]
        return fields | {"standing": record.kind, "withheld": withheld}
    values = {"kind": [record.kind], "collection": [slug], "year": [document.date[:4]]}
    for name, each in (values | dict(document.facets)).items():
        fields[f"facet_{name}"] = [value for value in dict.fromkeys(each) if value]
    for name, each in document.fields.items():
        fields[f"field_{name}"] = _each(each)
    if document.date:
        fields["date"] = int(document.date.replace("-", "").ljust(8, "0"))
    exact = [record.identifier, *document.exact]
    return fields | texts | {"standing": [record.kind, "public"], "exact": exact}
