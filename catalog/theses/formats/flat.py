"""A thesis as named lists of text: what URLib, BibTeX, Refer, RIS and spreadsheets all come to."""

import re
from collections.abc import Iterable, Mapping

from msgspec.structs import replace

from catalog.formats.problems import error
from catalog.formats.text import collapse, match_key, words
from catalog.theses.formats import people, texts
from catalog.theses.formats.cpf import without_cpf
from catalog.theses.formats.degrees import read_degree
from catalog.theses.formats.institutions import read_institution
from catalog.theses.formats.keywords import join_keywords as join_keywords
from catalog.theses.formats.keywords import split_keywords as split_keywords
from catalog.theses.formats.record import (
    ADVISOR,
    COADVISOR,
    MEMBER,
    OPEN,
    RESTRICTED,
    File,
    Library,
    Person,
    Reading,
    Subject,
    Text,
    ThesisRecord,
    Visibility,
)
from catalog.theses.formats.values import Values, address

Fields = dict[str, list[str]]
# In `Reading.given`, says that the other names are these fields'.
FLAT = "as:fields"
# In `Reading.given`, says that the input is the whole record, as its source holds it.
WHOLE = "as:whole"
# Beside FLAT, for a format that has room only for the first address.
ONE_URL = "one url"
_PLAIN = ("degree_name", "programme", "area", "city", "pages")
_CLOSED = re.compile(r"embarg|restri|closed|fechado|sigil")
_VISIBILITIES: dict[str, Visibility] = {"": "shown", "shown": "shown", "no file": "no-file"}
# A field's name in `Reading.assumed`, where that is not its own. `access` is no attribute.
_ATTRIBUTES = {
    "author": "authors", "year": "date", "abstract": "abstracts", "keywords": "subjects",
    "url": "files", "library": "depositary", "access": "",
}  # fmt: skip


def read_fields(fields: Fields, values: Values, defaults: Mapping[str, str]) -> Reading:
    """Make a thesis of the fields. A default fills only what they leave unsaid."""
    given = {FLAT, *fields}
    fields = {
        name: [v.replace("\xa0", " ").strip() for v in each if v.strip()]
        for name, each in fields.items()
    }
    said = {_ATTRIBUTES.get(name, name) for name, each in fields.items() if each} - {""}
    filled = {
        name: _default_values(name, value)
        for name, value in defaults.items()
        if value and not fields.get(name) and _ATTRIBUTES.get(name, name) not in said
    }
    fields |= filled

    def each(name: str) -> list[str]:
        return fields.get(name, [])

    def one(name: str) -> str:
        return collapse(next(iter(each(name)), ""))

    def persons(name: str, role: str = "") -> list[Person]:
        return _people(name, each(name), role, values)

    language = values.language(*each("language"))
    award = read_degree(one("degree"))
    if one("degree") and not award.degree:
        values.warn(
            "degree-unknown",
            "degree",
            "“{value}” does not tell the degree. Write Mestrado or Doutorado.",
            value=one("degree"),
        )
    access = one("access") and (RESTRICTED if _CLOSED.search(one("access").lower()) else OPEN)
    advisors = persons("advisor", ADVISOR) + persons("coadvisor", COADVISOR)
    abstracts = [text for a in each("abstract") for text in texts.split_abstract(a, language)]
    thesis = ThesisRecord(
        titles=texts.titles_by_language(one("title"), each("other_title"), language),
        authors=tuple(dict.fromkeys(persons("author"))),
        committee=people.seated(persons("committee", MEMBER), advisors),
        degree=award.degree,
        degree_name=one("degree_name") or (award.name if award.degree else one("degree")),
        programme=one("programme") or award.programme,
        area=one("area"),
        institution=read_institution(one("institution")),
        date=values.date(one("date"), one("year")),
        city=one("city"),
        language=language,
        abstracts=tuple(dict.fromkeys(abstracts)),
        subjects=_subjects(each("keywords")),
        pages=one("pages"),
        files=tuple(File(url, access=access) for url in dict.fromkeys(map(address, each("url")))),
        rights=tuple(map(Text, each("rights"))),
        depositary=Library(one("library"), call_number=one("call_number")),
        visibility=_VISIBILITIES.get(match_key(one("visibility")), "hidden"),
        extras=tuple(values.extras),
    )
    if len(each("title")) > 1:
        values.problems.append(
            error(
                "title-repeated",
                "title",
                "There is a second title, “{value}”. If two records ran together, part them.",
                value=each("title")[1],
            )
        )
    given |= to_fields(thesis).keys()
    assumed = {_ATTRIBUTES.get(name, name) for name in filled} - {"", "identifier"}
    if "degree" in filled:
        assumed |= {name for name in ("degree_name", "programme") if getattr(thesis, name)} - said
    if "library" in filled and "call_number" in said:
        # They share an attribute: the cell counts, and the default replaces nothing.
        given, assumed = given - {"library"}, assumed - {"depositary"}
    reading = values.reading(thesis, frozenset(given))
    reading.assumed = frozenset(assumed)
    return reading


def _people(field: str, listed: list[str], role: str, values: Values) -> list[Person]:
    """Read a list of names. Repositories put Lattes addresses, dates and e-mails among them."""
    found: list[Person] = []
    for text in listed:
        if not people.is_no_name(text):
            found += [p for one in people.split_titled(text) for p in people.read_people(one, role)]
        elif found and not found[-1].lattes and (lattes := people.lattes_address(text)):
            found[-1] = replace(found[-1], lattes=lattes)
        elif words(without_cpf(text)):
            values.keep(f"not a name ({field})", text)
            values.warn("not-a-name", field, "“{value}” is not a name.", value=without_cpf(text))
    return found


def _default_values(name: str, value: str) -> list[str]:
    if name == "keywords":
        return split_keywords(value)
    is_list = name in ("author", "advisor", "coadvisor", "committee", "language")
    return re.split(r"[|;]", value) if is_list else [value]


def _subjects(keywords: Iterable[str]) -> tuple[Subject, ...]:
    """Make subjects of keywords, without the repeats that URLib's two languages give."""
    distinct: dict[str, Subject] = {}
    for keyword in map(collapse, keywords):
        distinct.setdefault(keyword.casefold(), Subject(keyword))
    return tuple(distinct.values())


def to_fields(thesis: ThesisRecord) -> Fields:
    """Flatten a thesis into named lists of text, leaving out the empty ones."""
    advisors = thesis.advisors
    fields = {name: [getattr(thesis, name)] for name in (*_PLAIN, "degree", "date", "language")}
    fields |= {
        "title": [thesis.title],
        "other_title": [title.value for title in thesis.titles[1:]],
        "author": [people.inverted(person) for person in thesis.authors],
        "advisor": [people.inverted(p) for p in advisors if p.role == ADVISOR],
        "coadvisor": [people.inverted(p) for p in advisors if p.role == COADVISOR],
        "committee": [people.with_role(p) for p in thesis.committee if p not in advisors],
        "institution": [str(thesis.institution)],
        "abstract": [texts.join_abstracts(thesis.abstracts)],
        "keywords": [subject.value for subject in thesis.subjects],
        "url": [file.url for file in thesis.files],
        "access": [file.access for file in thesis.files[:1]],
        "rights": [text.value for text in thesis.rights],
        "library": [thesis.depositary.name],
        "visibility": [thesis.visibility] if thesis.visibility != "shown" else [],
    }
    return {name: each for name, each in fields.items() if any(each)}
