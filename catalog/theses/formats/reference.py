"""A thesis's reference under ABNT NBR 6023."""

from catalog.formats.abnt import Reference, sentence
from catalog.theses.formats.degrees import thesis_type
from catalog.theses.formats.people import inverted
from catalog.theses.formats.record import ADVISOR, Person, ThesisRecord


def _entry(person: Person) -> str:
    surname, comma, forenames = inverted(person).partition(",")
    return person.abnt or surname.upper() + comma + forenames


def abnt_reference(thesis: ThesisRecord) -> Reference:
    title, _, subtitle = map(
        str.strip, thesis.title.rstrip(". ").replace(" :", ":").partition(": ")
    )
    advisors = ", ".join(person.name for person in thesis.committee if person.role == ADVISOR)
    year = thesis.year or "[s. d.]"
    place = ", ".join(filter(None, (thesis.institution.name, thesis.city, year)))
    parts = [
        f"Orientador: {advisors}" if advisors else "",
        year,
        f"{thesis.pages} f." if thesis.pages.isdigit() else "",
        " – ".join(filter(None, (thesis_type(thesis), place))),
    ]
    heading = sentence(f"{title}: {subtitle}" if subtitle else title)
    rest = " ".join([heading.removeprefix(title), *map(sentence, filter(None, parts))])
    return Reference(sentence("; ".join(map(_entry, thesis.authors))) + " ", title, rest)
