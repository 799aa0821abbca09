"""What a thesis's public page shows."""

from functools import partial
from typing import Any

from django.http import HttpRequest

from catalog.files.reading import documents_of
from catalog.formats.links import is_web_address
from catalog.records.addresses import absolute
from catalog.records.display import date_label, language_label, search_link
from catalog.records.fields import page_rows
from catalog.records.models import Record
from catalog.theses import labels
from catalog.theses.bibliography import scholar_tags
from catalog.theses.fields import FIELDS
from catalog.theses.formats.entries import IDENTIFIERS
from catalog.theses.formats.record import MEMBER, Person, ThesisRecord
from catalog.theses.formats.values import is_pdf
from catalog.theses.readers import CITATIONS
from catalog.theses.search import facet_value, facets_of

_search = partial(search_link, kind="thesis")


def _phrase(field: str, text: str) -> str:
    return _search(q='{}:"{}"'.format(field, text.replace('"', " ")))


def _shown(person: Person, search: str) -> dict[str, Any]:
    return {
        "name": person.name,
        "role": labels.ROLES.get(person.role, person.role),
        "search": search,
        "lattes": person.lattes if is_web_address(person.lattes) else "",
    }


def page_context(record: Record, request: HttpRequest) -> dict[str, Any]:
    thesis: ThesisRecord = record.data
    advisors = thesis.advisors
    held = documents_of(record)
    address = absolute(request, record.get_absolute_url())
    pdfs = [absolute(request, f.path) for f in held if f.is_public and f.is_pdf and f.is_text]
    return {
        "thesis": thesis,
        "plain_fields": page_rows(FIELDS, thesis).values(),
        "scholar_tags": list(scholar_tags(thesis, address, pdfs)),
        "held": held,
        "authors": [_shown(p, _phrase("author", p.name)) for p in thesis.authors],
        "advisors": [_shown(p, _search(advisor=facet_value(p.name))) for p in advisors],
        "committee": [
            _shown(p, _phrase("committee", p.name)) | ({"role": ""} if p.role == MEMBER else {})
            for p in thesis.committee
            if p not in advisors
        ],
        "date": date_label(thesis.date),
        "abstracts": [(text, language_label(text.language)) for text in thesis.abstracts],
        "degree": labels.DEGREES.get(thesis.degree, ""),
        "written_in": language_label(thesis.language),
        "searches": {
            name: _search(**{name: values[0]})
            for name, values in facets_of(thesis).items()
            if values
        },
        "keywords": [(each, _phrase("keywords", each.value)) for each in thesis.subjects],
        "files": [
            {
                "url": file.url,
                "is_link": is_web_address(file.url),
                "is_pdf": is_pdf(file),
                "site": file.url.partition("://")[2].partition("/")[0],
                "access": labels.ACCESS.get(file.access, file.access),
            }
            for file in thesis.files
        ],
        "identifiers": list(filter(None, map(thesis.extra, IDENTIFIERS))),
        "citations": CITATIONS.values(),
    }
