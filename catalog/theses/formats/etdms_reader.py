"""Reads ETD-MS 1.0 and 1.1, and theses in simple Dublin Core."""

import re

from msgspec.structs import replace

from catalog.formats import dublin_core, xml
from catalog.formats.links import is_web_address
from catalog.formats.text import collapse, fold
from catalog.theses.formats import etdms
from catalog.theses.formats.degrees import Award, names_thesis, read_degree
from catalog.theses.formats.elements import Branch, attribute, text_of
from catalog.theses.formats.institutions import is_institution, read_institution
from catalog.theses.formats.people import read_name, read_role
from catalog.theses.formats.record import File, Person, Reading, ThesisRecord
from catalog.theses.formats.values import Values, address

ROOTS = {"thesis": etdms.PREFIX, "dc": dublin_core.PREFIX}
_PROGRAMME = re.compile(r"programa|pos.?graduacao|mestrado|doutorado")


def read_etdms(node: xml.Element) -> Reading:
    """Read a thesis from ETD-MS or simple Dublin Core."""
    root, values = Branch(node), Values()
    degree = root.branch("degree")
    types, name = root.values("type"), degree.value("name")
    awards = [read_degree(text) for text in (degree.value("level"), name, *types)]
    award = next((each for each in awards if each.degree), Award())
    worded = next((each for each in awards[2:] if each.name), Award())
    if types and not award.degree and not any(map(names_thesis, types)):
        values.warn(
            "not-a-thesis",
            "degree",
            "The record calls itself “{type}”, and was taken as a thesis.",
            type=types[0],
        )
    publishers = root.values("publisher")
    programmes = [each for each in publishers if _PROGRAMME.match(fold(each))]
    others = [each for each in publishers if each not in programmes]
    grantor = degree.value("grantor") or next(filter(is_institution, others), "")
    grantor = grantor or next(iter(others), "")
    thesis = ThesisRecord(
        titles=(*root.lines("title"), *root.lines("alternativeTitle")),
        authors=_people(root, "creator"),
        committee=_people(root, "contributor"),
        degree=award.degree,
        degree_name=name or worded.name,
        programme=degree.value("discipline") or next(iter(programmes), worded.programme),
        institution=read_institution(grantor),
        date=values.date(*_defence_first(root.values("date"))),
        language=values.language(*root.values("language")),
        abstracts=root.texts("description"),
        subjects=root.subjects("subject", "scheme"),
        coverage=root.lines("coverage"),
        files=_files(root, values),
        rights=root.texts("rights"),
    )
    for publisher in others:
        if publisher != grantor:
            values.keep("publisher", publisher)
    root.keep_rest(values)
    given = frozenset({f"as:{ROOTS[xml.local_name(node)]}"})
    return values.reading(replace(thesis, extras=tuple(values.extras)), given)


def _defence_first(dates: list[str]) -> list[str]:
    """Sort dates so that the defence comes before DSpace's moments of deposit."""
    return sorted(dates, key=lambda date: (bool(re.search(r"\dT\d", date)), date[:4], -len(date)))


def _people(root: Branch, name: str) -> tuple[Person, ...]:
    """Read the people in the elements with this name.

    Brazil's DSpaces follow a name with its Lattes address and its CPF, as further elements.
    """
    found: list[Person] = []
    for node in root.take(name):
        text = collapse(text_of(node))
        if is_web_address(text):
            if found and "lattes" in text:
                found[-1] = replace(found[-1], lattes=text)
        elif any(map(str.isalpha, (person := read_name(text)).name)):
            role = read_role(attribute(node, "role"))
            found.append(replace(person, role=role, lattes=attribute(node, "resource")))
    return tuple(dict.fromkeys(found))


def _files(root: Branch, values: Values) -> tuple[File, ...]:
    files = []
    for text in dict.fromkeys(map(address, root.values("identifier"))):
        if is_web_address(text):
            files.append(File(text))
        elif not text.startswith("oai:"):
            values.keep("identifier", text)
    return tuple(files)
