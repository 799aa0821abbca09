"""A law as the LexML portal's SRU service describes it."""

from catalog.formats.lexml.vocabulary import AUTHORITY, LOCALITY, TYPE, Vocabulary
from catalog.formats.text import collapse
from catalog.formats.urn import canonical
from catalog.laws.crosswalk import plain
from catalog.records.models import Record

_LEVELS = {1: "Estados", 2: "Municípios"}


def facet_path(scheme: str, key: str, vocabulary: Vocabulary) -> str:
    """Write a term's path, as `Legislação::Lei`. An unlisted term goes under its parent."""
    if (term := vocabulary.term(scheme, key)) and term.facet_path:
        return collapse(term.facet_path)
    label = vocabulary.label(scheme, key)
    if scheme == LOCALITY and key.startswith("br;") and key.count(";") in _LEVELS:
        return f"{_LEVELS[key.count(';')]}::{label}"
    if scheme != LOCALITY and (parent := key.rpartition(";")[0]):
        own = label.removeprefix(f"{vocabulary.label(scheme, parent)}. ")
        return f"{facet_path(scheme, parent, vocabulary)}::{own}"
    return label


def portal_fields(record: Record, vocabulary: Vocabulary) -> list[tuple[str, str]]:
    """List a law's fields in the portal's order, each once, as its clients expect."""
    urn = canonical(record.data.urn)
    assert urn is not None

    def term(name: str, scheme: str, key: str) -> list[tuple[str, str]]:
        first = key.split(",")[0] if scheme == AUTHORITY else key
        path = facet_path(scheme, first, vocabulary)
        return [(name, vocabulary.label(scheme, key)), (f"facet-{name}", path)]

    def texts(element: str) -> list[str]:
        return [value for text in record.data.texts_of(element) if (value := plain(text))]

    return [
        *term("tipoDocumento", TYPE, urn.type),
        ("dc:date", urn.date),
        ("urn", str(urn)),
        *term("localidade", LOCALITY, urn.locality),
        *term("autoridade", AUTHORITY, urn.authority),
        ("dc:title", record.label),
        ("dc:description", next(iter(texts("Ementa")), "")),
        ("dc:subject", "; ".join(texts("Indexacao"))),
        ("dc:type", "html"),
        ("dc:identifier", f"{record.pk:09}"),
    ]
