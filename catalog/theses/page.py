"""What a thesis's public page shows, to people and to Google Scholar."""

import datetime
from collections.abc import Iterator
from typing import Any
from urllib.parse import urlencode

from django.http import HttpRequest
from django.urls import reverse
from django.utils.formats import date_format

from catalog.formats.links import is_web_address
from catalog.records.addresses import absolute
from catalog.records.models import Record
from catalog.theses import labels
from catalog.theses.formats.degrees import DEGREES
from catalog.theses.formats.entries import IDENTIFIERS
from catalog.theses.formats.people import inverted
from catalog.theses.formats.record import MEMBER, RESTRICTED, Person, ThesisRecord
from catalog.theses.formats.values import is_pdf
from catalog.theses.readers import CITATIONS
from catalog.theses.search import facet_value, facets_of


def _search(**arguments: str) -> str:
    return f"{reverse('search')}?{urlencode({'kind': 'thesis', **arguments})}"


def _phrase(field: str, text: str) -> str:
    return _search(q='{}:"{}"'.format(field, text.replace('"', " ")))


def _shown(person: Person, search: str) -> dict[str, Any]:
    return {
        "name": person.name,
        "role": labels.ROLES.get(person.role, person.role),
        "search": search,
        "lattes": person.lattes if is_web_address(person.lattes) else "",
    }


def _date(date: str) -> str:
    year, *rest = map(int, (date or "0").split("-"))
    if not rest:
        return date
    day = datetime.date(year, *(*rest, 1)[:2])
    return date_format(day, "DATE_FORMAT" if len(rest) == 2 else "YEAR_MONTH_FORMAT")


def scholar_tags(thesis: ThesisRecord, address: str) -> Iterator[tuple[str, str]]:
    readable = [f for f in thesis.files if is_web_address(f.url) and f.access != RESTRICTED]
    # Scholar takes a whole date or a year.
    date = thesis.date.replace("-", "/") if thesis.date.count("-") == 2 else thesis.year
    tags = [
        ("title", thesis.title),
        *(("author", inverted(person)) for person in thesis.authors),
        ("publication_date", date),
        ("dissertation_institution", thesis.institution.name),
        ("dissertation_name", thesis.degree_name),
        ("language", thesis.language),
        ("keywords", "; ".join(subject.value for subject in thesis.subjects)),
        ("abstract_html_url", address),
        *(("pdf_url", file.url) for file in readable if is_pdf(file)),
    ]
    return ((f"citation_{name}", value) for name, value in tags if value)


def page_context(record: Record, request: HttpRequest) -> dict[str, Any]:
    thesis: ThesisRecord = record.data
    advisors = thesis.advisors
    return {
        "thesis": thesis,
        "scholar_tags": list(scholar_tags(thesis, absolute(request, record.get_absolute_url()))),
        "authors": [_shown(p, _phrase("author", p.name)) for p in thesis.authors],
        "advisors": [_shown(p, _search(advisor=facet_value(p.name))) for p in advisors],
        "committee": [
            _shown(p, _phrase("committee", p.name)) | ({"role": ""} if p.role == MEMBER else {})
            for p in thesis.committee
            if p not in advisors
        ],
        "date": _date(thesis.date),
        "abstracts": [(text, labels.language_label(text.language)) for text in thesis.abstracts],
        "degree": labels.DEGREES.get(thesis.degree, ""),
        "written_in": labels.language_label(thesis.language),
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


def json_ld(thesis: ThesisRecord) -> dict[str, Any]:
    def people(persons: tuple[Person, ...]) -> list[dict[str, str]]:
        return [{"@type": "Person", "name": person.name} for person in persons]

    degree, institution = DEGREES.get(thesis.degree), thesis.institution.name
    properties = {
        "@type": "Thesis",
        "alternateName": [title.value for title in thesis.titles[1:]],
        "author": people(thesis.authors),
        "contributor": people(thesis.committee),
        "inSupportOf": thesis.degree_name or (degree and degree.course),
        "sourceOrganization": institution and {"@type": "Organization", "name": institution},
        "inLanguage": thesis.language,
        "keywords": [subject.value for subject in thesis.subjects],
        "sameAs": [file.url for file in thesis.files if is_web_address(file.url)],
    }
    return {name: value for name, value in properties.items() if value}
