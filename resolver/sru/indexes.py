"""CQL's index names, and what each one searches."""

# "" is all of a record's text.
_PORTAL: dict[str, tuple[str, ...]] = {
    "urn": ("urn",),
    "tipoDocumento": ("type",),
    "localidade": ("locality",),
    "autoridade": ("authority",),
    "facet-tipoDocumento": ("type",),
    "facet-localidade": ("locality",),
    "facet-autoridade": ("authority",),
    "text": ("",),
}
_DUBLIN_CORE = {
    "title": ("title",),
    "creator": ("author", "creator", "authority"),
    "subject": ("keywords", "character"),
    "description": ("summary",),
    "publisher": ("publisher", "institution"),
    "contributor": ("advisor", "committee", "creator"),
    "date": (),
    "type": ("type", "degree"),
    "format": ("",),
    "identifier": ("urn",),
    "source": ("",),
    "language": ("language",),
    "relation": ("",),
    "coverage": ("locality", "country"),
    "rights": ("",),
}
# Context set → index → the search's fields.
SETS: dict[str, dict[str, tuple[str, ...]]] = {
    "lexml": _PORTAL,
    "dc": _DUBLIN_CORE,
    "cql": {"serverChoice": ("title",), "anywhere": ("",), "allIndexes": ("",), "allRecords": ()},
    "acervo": {"kind": (), "collection": (), "number": ("number",)},
}
# These also match a whole value of the facet.
FACETS = {"kind": "kind", "collection": "collection", "type": "kind", "language": "language"}

FIELDS = {name: fields for indexes in SETS.values() for name, fields in indexes.items()}
_SPELLINGS = {
    spelling.lower(): name
    for prefix, indexes in SETS.items()
    for name in indexes
    for spelling in (name, f"{prefix}.{name}")
} | {"": "serverChoice", "srw.serverchoice": "serverChoice"}


def index_named(written: str) -> str | None:
    return _SPELLINGS.get(written.lower())
