"""What the search index holds of a law."""

from collections.abc import Callable, Mapping, Sequence

from django.utils.translation import gettext_lazy as _

from catalog.formats.lexml.record import LexmlRecord
from catalog.formats.lexml.vocabulary import AUTHORITY, LOCALITY, TYPE, Vocabulary
from catalog.formats.urn import canonical
from catalog.laws.crosswalk import plain
from catalog.profiles.terms import current_vocabulary
from catalog.records.search_documents import Facet, SearchDocument

FIELDS = ("urn", LOCALITY, AUTHORITY, TYPE, "keywords", "author")


def _labels(scheme: str) -> Callable[[Sequence[str]], Mapping[str, str]]:
    return lambda keys: {key: current_vocabulary().label(scheme, key) for key in keys}


def _parent(key: str) -> str:
    return key.rpartition(";")[0]


def _with_ancestors(key: str) -> list[str]:
    levels = key.split(";")
    return [";".join(levels[: depth + 1]) for depth in range(len(levels))]


FACETS = (
    Facet(TYPE, _("Type"), _labels(TYPE), _parent),
    Facet(LOCALITY, _("Locality"), _labels(LOCALITY), _parent),
    Facet(AUTHORITY, _("Authority"), _labels(AUTHORITY), _parent),
)


def search_document(content: LexmlRecord, title: str, vocabulary: Vocabulary) -> SearchDocument:
    urn = canonical(content.urn)
    assert urn is not None
    texts: dict[str, list[str]] = {}
    for text in content.texts:
        texts.setdefault(text.element, []).append(plain(text))
    keys = {LOCALITY: [urn.locality], AUTHORITY: urn.authority.split(","), TYPE: [urn.type]}
    labels = {scheme: [vocabulary.label(scheme, key) for key in keys[scheme]] for scheme in keys}
    names = [
        name
        for element in ("Epigrafe", "Apelido", "DoutrinaTitulo", "DoutrinaAutor")
        for name in texts.get(element, ())
        if name != title
    ]
    summary, *more = texts.pop("Ementa", [""])
    unshown = texts.pop("DoutrinaOculto", [])
    rest = [value for name, values in texts.items() if name != "Epigrafe" for value in values]
    return SearchDocument(
        title=title,
        names=names + vocabulary.nicknames(urn),
        summary=summary,
        text=[*more, *rest, *(label for each in labels.values() for label in each), urn.date[:4]],
        unshown=unshown,
        byline=labels[LOCALITY] + labels[AUTHORITY],
        numbers=urn.numbers,
        date=urn.date if urn.dates_exist else urn.date[:4],
        facets={
            scheme: [level for key in each for level in _with_ancestors(key)]
            for scheme, each in keys.items()
        },
        fields={
            "urn": [str(urn)],
            "keywords": texts.get("Indexacao", []),
            "author": texts.get("DoutrinaAutor", []),
            **labels,
        },
        exact=[str(urn), str(urn.work)],
    )
