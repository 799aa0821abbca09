"""Writes NDLTD's ETD-MS 1.0, and the simple Dublin Core that it extends."""

from collections.abc import Iterator

from catalog.formats import xml
from catalog.formats.dublin_core import Statement, write_dublin_core
from catalog.formats.links import is_web_address
from catalog.theses.formats.degrees import DEGREES, thesis_type
from catalog.theses.formats.people import inverted
from catalog.theses.formats.record import COADVISOR, MEMBER, Holder, Person, Text, ThesisRecord
from catalog.theses.formats.values import media_type

PREFIX = "oai_etdms"
NAMESPACE = "http://www.ndltd.org/standards/metadata/etdms/1.0/"
SCHEMA = NAMESPACE + "etdms.xsd"
_ROLES = {MEMBER: "committee member", COADVISOR: "co-advisor"}


def _types(thesis: ThesisRecord) -> Iterator[str]:
    if degree := DEGREES.get(thesis.degree):
        yield f"info:eu-repo/semantics/{degree.openaire}"
        yield thesis_type(thesis)
    yield "Electronic Thesis or Dissertation"
    yield "Text"


def _media_types(thesis: ThesisRecord) -> list[str]:
    return [name for name in dict.fromkeys(map(media_type, thesis.files)) if name]


def _identifiers(thesis: ThesisRecord, holder: Holder) -> list[str]:
    return [file.url for file in thesis.files] or [holder.identifier]


def write_dc(thesis: ThesisRecord, holder: Holder) -> str:
    """Write a thesis as `oai_dc`."""
    tagged = {
        "title": thesis.titles,
        "subject": [Text(subject.value, subject.language) for subject in thesis.subjects],
        "description": thesis.abstracts,
        "coverage": thesis.coverage,
        "rights": thesis.rights,
    }
    plain = {
        "creator": map(inverted, thesis.authors),
        "publisher": [str(thesis.institution)],
        # Dublin Core has no roles; by custom the advisor comes first.
        "contributor": map(inverted, (*thesis.advisors, *thesis.committee)),
        "date": [thesis.date],
        "type": _types(thesis),
        "format": _media_types(thesis),
        "identifier": _identifiers(thesis, holder),
        "language": [thesis.language],
    }
    statements = [Statement(n, t.value, t.language) for n, each in tagged.items() for t in each]
    statements += [Statement(name, value) for name, each in plain.items() for value in each]
    return write_dublin_core(statements)


def _text(name: str, text: Text, **attributes: str | None) -> str:
    language = text.language if xml.LANGUAGE_TAG.fullmatch(text.language) else None
    return xml.element(name, text.value, {**attributes, "xml:lang": language})


def _person(name: str, person: Person, role: str = "") -> str:
    linked = is_web_address(person.lattes) and xml.is_uri(person.lattes)
    attributes: dict[str, object] = {
        "role": _ROLES.get(role, role) or None,
        "resource": person.lattes if linked else None,
    }
    return xml.element(name, inverted(person), attributes)


def _plain(name: str, *values: str) -> str:
    return "".join(xml.element(name, value) for value in values if value)


def write_etdms(thesis: ThesisRecord, holder: Holder) -> str:
    """Write a thesis as ETD-MS. It must have a date, which the schema requires."""
    degree, institution = DEGREES.get(thesis.degree), str(thesis.institution)
    subjects = "".join(
        _text("subject", Text(s.value, s.language), scheme=s.scheme or None)
        for s in thesis.subjects
    )
    award = (
        _plain("name", thesis.degree_name)
        + _plain("level", degree.level if degree else "")
        + _plain("discipline", thesis.programme)
        + _plain("grantor", institution)
    )
    parts = [
        f'<thesis xmlns="{NAMESPACE}" {xml.schema_location(NAMESPACE, SCHEMA)}>',
        *(_text("title", title) for title in thesis.titles[:1]),
        *(_text("alternativeTitle", title) for title in thesis.titles[1:]),
        *(_person("creator", person) for person in thesis.authors),
        # The element is required; keywords are not ours to invent.
        subjects or "<subject/>",
        *(_text("description", text) for text in thesis.abstracts),
        _plain("publisher", institution),
        *(_person("contributor", person, person.role) for person in thesis.committee),
        _plain("date", thesis.date),
        _plain("type", *_types(thesis)),
        _plain("format", *_media_types(thesis)),
        _plain("identifier", *_identifiers(thesis, holder)),
        _plain("language", thesis.language),
        *(_text("coverage", text) for text in thesis.coverage),
        *(_text("rights", text) for text in thesis.rights),
        f"<degree>{award}</degree>" if award else "",
        "</thesis>",
    ]
    return "".join(parts)
