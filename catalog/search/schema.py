"""The index's fields and facets, which follow from the registered kinds."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

import tantivy
from django.db.models import QuerySet
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from catalog.db.prepared import prepared
from catalog.records.kinds import all_kinds
from catalog.records.models import Collection
from catalog.records.search_documents import Facet
from catalog.records.write.cleaning import digest
from catalog.search import analysis

# Raise it when the fields or the entries change: the index is then rebuilt.
VERSION = 6
KIND, YEAR, COLLECTION = "kind", "year", "collection"
# The `standing` of every entry that the public may not find.
WITHHELD = "withheld"
# The `standing` of every entry that has the text of a file.
WITH_TEXT = "with text"
# The last also holds all those below it.
_LEVELS = 3
_OWN_FIELDS = {"title": ["title", "names"], "summary": ["summary"], "number": ["numbers"]}


def _kind_labels(names: Sequence[str]) -> Mapping[str, str]:
    return {kind.name: str(capfirst(kind.plural)) for kind in all_kinds()}


@prepared
def _collection_names(slugs: Sequence[str]) -> QuerySet[Any, Any]:
    return Collection.objects.filter(slug__in=slugs).order_by().values_list("slug", "name")


def _collection_labels(slugs: Sequence[str]) -> Mapping[str, str]:
    return dict(_collection_names(slugs))


@cache
def facets() -> dict[str, Facet]:
    declared = [
        Facet(KIND, _("Kind"), _kind_labels),
        Facet(YEAR, _("Year")),
        *(facet for kind in all_kinds() for facet in kind.search.facets),
        Facet(COLLECTION, _("Collection"), _collection_labels),
    ]
    found: dict[str, Facet] = {}
    for facet in declared:
        found.setdefault(facet.name, facet)
    return found


@cache
def columns_of(name: str) -> list[str]:
    """List the index columns that a facet is counted in.

    A tree has one for each level: a column with one value a record is counted much faster.
    """
    if facets()[name].parent:
        return [f"level_{depth}_{name}" for depth in range(_LEVELS)]
    return [f"facet_{name}"]


@cache
def search_fields() -> list[str]:
    return list(dict.fromkeys(name for kind in all_kinds() for name in kind.search.fields))


def fields_named(name: str) -> list[str]:
    """List the index's fields behind a name that a search may use."""
    return _OWN_FIELDS.get(name, []) + ([f"field_{name}"] if name in search_fields() else [])


@cache
def fingerprint() -> str:
    """Return a digest of all that shapes the index. When it changes, the index is rebuilt."""
    versions = [(kind.name, kind.search_version) for kind in all_kinds()]
    return digest(VERSION, analysis.VERSION, versions, list(facets()), search_fields())[:12]


@cache
def schema() -> tantivy.Schema:
    builder = tantivy.SchemaBuilder()
    for name in ("id", "group"):
        builder.add_integer_field(name, indexed=True, fast=True)
    for name in ("year", "newest", "oldest", "changed"):
        builder.add_integer_field(name, fast=True)
    builder.add_integer_field("owner", indexed=True)
    builder.add_integer_field("copies", stored=True)
    builder.add_text_field("checkpoint", stored=True, tokenizer_name="raw", index_option="basic")
    builder.add_bytes_field("page_maps", stored=True, indexed=False)
    for name in ("standing", "exact", "whole_name"):
        builder.add_text_field(name, tokenizer_name="raw", index_option="basic")
    # `all` decides what matches and the rest add to the score. Words that are not public
    # go to `withheld` alone, and those of public files to `text` alone.
    texts = ("all", "title", "names", "numbers", "summary", "text", WITHHELD)
    for name in (*texts, *(f"field_{name}" for name in search_fields())):
        builder.add_text_field(name, tokenizer_name="whitespace")
    columns = ["alphabetical", *(column for name in facets() for column in columns_of(name))]
    for name in dict.fromkeys([*columns, *(f"facet_{name}" for name in facets())]):
        is_column = name in columns
        builder.add_text_field(name, fast=is_column, tokenizer_name="raw", index_option="basic")
    return builder.build()
