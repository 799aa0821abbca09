"""What the search index holds of a thesis."""

from collections.abc import Iterator, Sequence

from django.utils.translation import gettext_lazy as _

from catalog.formats.languages import language_code
from catalog.records.display import language_label
from catalog.records.models import Record
from catalog.records.search_documents import Facet, SearchDocument, each_label
from catalog.theses import labels
from catalog.theses.formats.degrees import thesis_type
from catalog.theses.formats.entries import IDENTIFIERS
from catalog.theses.formats.record import ThesisRecord

FIELDS = ("author", "advisor", "committee", "institution", "programme", "keywords", "abstract")
_SMALL_WORDS = frozenset(
    {"a", "as", "o", "os", "da", "das", "de", "do", "dos", "e", "em", "na", "nas", "no", "nos"}
    | {"para", "por", "com", "and", "in", "of"}
)


FACETS = (
    Facet("institution", _("Institution")),
    Facet("programme", _("Programme")),
    Facet("degree", _("Degree"), each_label(lambda key: labels.DEGREES.get(key, key))),
    Facet("advisor", _("Advisor")),
    Facet("language", _("Language"), each_label(language_label)),
)


def facet_value(name: str) -> str:
    """Put an all-capitals name, as CAPES writes them, in title case, so that spellings meet."""
    if not name.isupper():
        return name
    first, *rest = name.title().split()
    return " ".join([first, *(w.lower() if w.lower() in _SMALL_WORDS else w for w in rest)])


def facets_of(thesis: ThesisRecord) -> dict[str, list[str]]:
    """Return a thesis's values for each facet."""
    body = thesis.institution
    values = {
        "institution": [body.name if body.name == body.acronym else facet_value(body.name)],
        "programme": [facet_value(thesis.programme)],
        "degree": [thesis.degree],
        "advisor": [facet_value(person.name) for person in thesis.advisors],
        "language": [language_code(thesis.language)],
    }
    return {name: list(filter(None, dict.fromkeys(each))) for name, each in values.items()}


def search_documents(records: Sequence[Record]) -> Iterator[SearchDocument]:
    return (search_document(record.data) for record in records)


def search_document(thesis: ThesisRecord) -> SearchDocument:
    fields = {
        "author": [person.name for person in thesis.authors],
        "advisor": [person.name for person in thesis.advisors],
        "committee": [person.name for person in thesis.committee],
        "institution": [str(thesis.institution)],
        "programme": [thesis.programme, thesis.area],
        "keywords": [subject.value for subject in thesis.subjects],
        "abstract": [text.value for text in thesis.abstracts],
    }
    summary, *translations = fields["abstract"] or [""]
    identifiers = list(filter(None, map(thesis.extra, IDENTIFIERS)))
    described = ("committee", "institution", "programme", "keywords")
    text = [*translations, *(value for name in described for value in fields[name])]
    text += [thesis_type(thesis), thesis.city, thesis.year, *identifiers]
    return SearchDocument(
        title=thesis.title,
        names=[*(title.value for title in thesis.titles[1:]), *fields["author"]],
        summary=summary,
        text=list(filter(None, text)),
        date=thesis.date,
        facets=facets_of(thesis),
        fields=fields,
        exact=[*identifiers, *(file.url for file in thesis.files)],
    )
