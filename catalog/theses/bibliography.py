"""A thesis as others cite it: schema.org, and Google Scholar's tags."""

from collections.abc import Iterator, Sequence
from typing import Any

from catalog.formats.links import is_web_address
from catalog.theses.formats.degrees import DEGREES
from catalog.theses.formats.people import inverted
from catalog.theses.formats.record import RESTRICTED, Person, ThesisRecord
from catalog.theses.formats.values import is_pdf


def scholar_tags(
    thesis: ThesisRecord, address: str, held_pdfs: Sequence[str] = ()
) -> Iterator[tuple[str, str]]:
    """Yield the `citation_*` tags that Google Scholar reads, as (name, value)."""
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
        *(("pdf_url", url) for url in held_pdfs),
        *(("pdf_url", file.url) for file in readable if is_pdf(file)),
    ]
    return ((f"citation_{name}", value) for name, value in tags if value)


def json_ld(thesis: ThesisRecord) -> dict[str, Any]:
    """Describe a thesis in schema.org's terms."""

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
