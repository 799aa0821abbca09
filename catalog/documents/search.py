"""What the search index holds of a document."""

from django.utils.translation import gettext_lazy as _

from catalog.documents.content import Description
from catalog.formats.text import collapse
from catalog.records.display import language_label
from catalog.records.search_documents import Facet, SearchDocument, each_label

FIELDS = ("author", "keywords", "publisher")
# Longer values are sentences in the wrong element, and would each be a facet of one.
_LONGEST_FACET = 120


FACETS = (
    Facet("genre", _("Genre")),
    Facet("author", _("Author")),
    Facet("subject", _("Subject")),
    Facet("language", _("Language"), each_label(language_label)),
)


def search_document(content: Description) -> SearchDocument:
    facets = {
        "genre": content.genres,
        "author": content.values("creator"),
        "subject": content.values("subject"),
        "language": content.languages,
    }
    rest = ("subject", "contributor", "publisher", "source", "coverage", "identifier")
    return SearchDocument(
        title=content.title,
        names=content.values("title")[1:] + content.values("creator"),
        summary=content.first("description"),
        text=[*content.values("description")[1:], *content.values(*rest), content.date[:4]],
        date=content.date,
        facets={
            name: [collapse(value) for value in values if len(value) <= _LONGEST_FACET]
            for name, values in facets.items()
        },
        fields={
            "author": content.values("creator"),
            "keywords": content.values("subject"),
            "publisher": content.values("publisher"),
        },
        exact=content.values("identifier"),
    )
