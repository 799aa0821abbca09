"""What the search index holds of a law."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache

from django.utils.translation import gettext_lazy as _

from catalog.formats.lexml.force import IN_FORCE
from catalog.formats.lexml.record import LexmlRecord
from catalog.formats.lexml.vocabulary import AUTHORITY, LOCALITY, TYPE, Vocabulary
from catalog.formats.urn import canonical
from catalog.laws import fields
from catalog.laws.crosswalk import plain
from catalog.laws.force.marks import stored_force
from catalog.laws.labels import FORCES
from catalog.laws.portal import facet_path
from catalog.profiles.terms import current_vocabulary
from catalog.records.models import Record
from catalog.records.search_documents import Facet, SearchDocument, each_label

FIELDS = ("urn", LOCALITY, AUTHORITY, TYPE, "keywords", "author")


def _labels(scheme: str) -> Callable[[Sequence[str]], Mapping[str, str]]:
    return each_label(lambda key: current_vocabulary().label(scheme, key))


def _parent(key: str) -> str:
    return key.rpartition(";")[0]


def _with_ancestors(key: str) -> list[str]:
    levels = key.split(";")
    return [";".join(levels[: depth + 1]) for depth in range(len(levels))]


def _force_labels(values: Sequence[str]) -> Mapping[str, str]:
    plainly = {IN_FORCE: str(_("In force (no repeal recorded)"))}
    return {value: str(label) for value, label in FORCES.items()} | plainly


FACETS = (
    Facet(TYPE, _("Type"), _labels(TYPE), _parent),
    Facet(LOCALITY, _("Locality"), _labels(LOCALITY), _parent),
    Facet(AUTHORITY, _("Authority"), _labels(AUTHORITY), _parent),
    Facet("force", _("Legal force"), _force_labels),
    Facet("subject", _("Subject")),
)


@lru_cache(maxsize=20_000)
def _issuer(
    locality: str, authority: str, type_: str, vocabulary: Vocabulary
) -> tuple[dict[str, list[str]], ...]:
    """Return the labels, facet values and field texts that many acts share."""
    keys = {LOCALITY: [locality], AUTHORITY: authority.split(","), TYPE: [type_]}
    labels = {scheme: [vocabulary.label(scheme, key) for key in keys[scheme]] for scheme in keys}
    levels = {scheme: [v for key in keys[scheme] for v in _with_ancestors(key)] for scheme in keys}
    # Programs written for the portal search by its facet paths.
    searched = {
        scheme: labels[scheme] + [facet_path(scheme, key, vocabulary) for key in keys[scheme]]
        for scheme in keys
    }
    return labels, levels, searched


def search_documents(records: Sequence[Record]) -> Iterator[SearchDocument]:
    vocabulary = current_vocabulary(fresh=True)
    forces = stored_force(records)
    return (search_document(r.data, r.label, vocabulary, forces.get(r.pk, "")) for r in records)


def search_document(
    content: LexmlRecord, title: str, vocabulary: Vocabulary, force: str = ""
) -> SearchDocument:
    urn = canonical(content.urn)
    assert urn is not None
    texts: dict[str, list[str]] = {}
    for text in content.texts:
        texts.setdefault(text.element, []).append(plain(text))
    labels, facets, searched = _issuer(urn.locality, urn.authority, urn.type, vocabulary)
    topics, authors = (fields.FIELDS[name].texts(content) for name in ("topics", "authors"))
    name, date = str(urn), urn.date
    names = [
        each
        for element in ("Epigrafe", "Apelido", "DoutrinaTitulo", "DoutrinaAutor")
        for each in texts.get(element, ())
        if each != title
    ]
    summary, *more = texts.pop("Ementa", [""])
    unshown = texts.pop("DoutrinaOculto", [])
    rest = [value for key, values in texts.items() if key != "Epigrafe" for value in values]
    return SearchDocument(
        title=title,
        names=names + vocabulary.nicknames(urn),
        summary=summary,
        text=[*more, *rest, *labels[LOCALITY], *labels[AUTHORITY], *labels[TYPE], date[:4]],
        unshown=unshown,
        byline=labels[LOCALITY] + labels[AUTHORITY],
        numbers=urn.numbers,
        date=date if urn.dates_exist else date[:4],
        facets=facets | {"force": [force] * bool(force), "subject": topics},
        fields={
            "urn": [name],
            "keywords": texts.get("Indexacao", []) + topics,
            "author": texts.get("DoutrinaAutor", []) + authors,
            **searched,
        },
        exact=[name] if urn.work is urn else [name, str(urn.work)],
    )
