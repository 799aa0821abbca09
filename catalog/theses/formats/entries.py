"""An entry under URLib's field names, which are BibTeX's too; Refer and RIS are renamed to them."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from msgspec.structs import replace

from catalog.formats.problems import Problem, warning
from catalog.formats.text import collapse, words
from catalog.theses.formats.degrees import read_degree, thesis_type
from catalog.theses.formats.flat import WHOLE, Fields, read_fields
from catalog.theses.formats.institutions import acronym_of, is_institution
from catalog.theses.formats.keywords import split_keywords
from catalog.theses.formats.people import inverted
from catalog.theses.formats.record import Control, Reading, ThesisRecord
from catalog.theses.formats.texts import join_abstracts
from catalog.theses.formats.values import Values

# The names that go straight to one of `flat.read_fields`'s.
_FIELDS = {
    name: own
    for own, names in {
        "title": "title",
        "other_title": "englishtitle alternatetitle",
        "author": "author",
        "committee": "committee",
        "advisor": "advisor supervisor orientador",
        "degree": "thesistype type",
        "programme": "programme program department",
        "institution": "school university institution",
        "city": "address city location",
        "language": "language langid",
        "abstract": "abstract",
        "keywords": "keywords",
        "pages": "numberofpages pagetotal pages",
        "url": "url doi",
    }.items()
    for name in names.split()
}
_WORKED_IN = ("subtitle", "date", "year", "month", "day", "lastupdate", "metadatalastupdate")
UNDERSTOOD = frozenset({*_FIELDS, *_WORKED_IN})
PEOPLE = frozenset(n for n, own in _FIELDS.items() if own in ("author", "committee", "advisor"))
# Kept among the extras, and fit to be shown: they name the thesis.
IDENTIFIERS = ("repository", "secondarykey", "ibi")
_SINGLE = ("degree", "programme", "institution", "city", "pages")
REPOSITORY = r"[\w.-]+/[\w.@-]+/\d{4}/[\d.]+\d"
_REPOSITORY = re.compile(rf"urlib\.net/(?:rep/)?({REPOSITORY})")
_IBI = re.compile(r"urlib\.net/(?:rep/|ibi/)?([0-9A-Z]{8,}/[0-9A-Z]{5,})")
# How a reference manager leaves it: `Mestrado em X - Instituto Y, São José dos Campos`.
_CROWDED_ADDRESS = re.compile(r"(?:([^,]+?) [-–] )?([^,]+), ([^,]+)")


@dataclass
class Entry:
    """One entry of a citation file, as names and values."""

    line: int
    raw: str = ""
    # Lower-case names. A field that lists people has one pair for each.
    pairs: list[tuple[str, str]] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    # What the file calls this sort of entry, if that is not a thesis.
    other_type: str = ""
    # The degree that the sort of entry implies.
    degree: str = ""
    # URLib's own record, as against an export of it.
    is_native: bool = False

    def get(self, name: str) -> str:
        return collapse(next((value for key, value in self.pairs if key == name and value), ""))


def left_out(other_type: str) -> Problem:
    """Warn that an entry is not a thesis."""
    return warning("not-a-thesis", "", "An entry of type “{type}” was left out.", type=other_type)


def read_entry(entry: Entry, defaults: Mapping[str, str]) -> Reading:
    """Make a thesis of an entry, or skip one of another type."""
    if entry.other_type:
        return Reading(
            None, [left_out(entry.other_type)], line=entry.line, raw=entry.raw, skip=True
        )
    assumes_visibility = "visibility" in defaults and not entry.get("visibility")
    if assumes_visibility:
        entry.pairs.append(("visibility", defaults["visibility"]))
    values = Values(list(entry.problems))
    fields = _fields(entry, values)
    reading = read_fields(fields, values, defaults)
    assert reading.thesis is not None
    if assumes_visibility and reading.thesis.visibility != "no-file":
        reading.assumed |= {"visibility"}
    revised = values.stamp("metadatalastupdate", entry.get("metadatalastupdate"), decisive=True)
    updated = values.stamp("lastupdate", entry.get("lastupdate")) or revised
    thesis = replace(reading.thesis, revised=revised, updated=updated)
    if entry.is_native:
        named = " ".join(filter(None, map(entry.get, ("repository", "secondarykey"))))
        control = Control(acronym_of(thesis.institution), named, "Theses.text")
        thesis, reading.given = replace(thesis, control=control), frozenset({WHOLE})
    elif re.fullmatch(rf"{re.escape(_made_key(thesis))}(?:-\d+)*", entry.get("citationkey")):
        # Such a key says nothing new: our own exports have them.
        thesis = replace(thesis, extras=tuple(e for e in thesis.extras if e.name != "citationkey"))
    reading.thesis, reading.line, reading.raw = thesis, entry.line, entry.raw
    reading.source_key = _source_key(entry)
    return reading


def _fields(entry: Entry, values: Values) -> Fields:
    fields: Fields = defaultdict(list)
    for name, value in entry.pairs:
        own = _FIELDS.get(name)
        if own == "keywords":
            fields[own] += split_keywords(value)
        elif own and not (own in _SINGLE and any(fields.get(own, ()))):
            fields[own] += [value] if value else []
        elif name not in _WORKED_IN:
            values.keep(name, value)
    if entry.get("subtitle") and fields.get("title"):
        fields["title"][0] += f": {entry.get('subtitle')}"
    if not fields.get("institution"):
        _find_institution(entry, fields)
    if entry.degree and not read_degree("".join(fields["degree"])).degree:
        values.keep("thesis type", "".join(fields["degree"]))
        fields["degree"] = [entry.degree]
    if not fields.get("url") and (repository := entry.get("repository")):
        fields["url"] = [f"http://urlib.net/{repository}"]
    if date := _date(entry, values):
        fields["date"] = [date]
    if entry.is_native or entry.get("visibility") or entry.get("size"):
        fields["visibility"] = [_visibility(entry, values)]
    return dict(fields)


def _find_institution(entry: Entry, fields: Fields) -> None:
    crowded = _CROWDED_ADDRESS.fullmatch(collapse("".join(fields.get("city", ())))[:500])
    if crowded and is_institution(crowded[2]):
        fields["institution"], fields["city"] = [crowded[2]], [crowded[3]]
        if crowded[1] and not fields.get("degree"):
            fields["degree"] = [crowded[1]]
    elif numbered := re.match(r"([A-Z]{3,})-\d", entry.get("secondarykey")):
        fields["institution"] = [numbered[1]]
    elif re.match(r"(?:[\w-]+\.)*inpe\.br/", _source_key(entry)):
        fields["institution"] = ["INPE"]


def _source_key(entry: Entry) -> str:
    found = _REPOSITORY.search(entry.get("url")) or _IBI.search(entry.get("url"))
    return entry.get("repository") or (found[1] if found else entry.get("ibi"))


def _date(entry: Entry, values: Values) -> str:
    """Read the date from an entry's fields. `year` may be absent; `month` may hold it all."""
    date, year, month = entry.get("date"), entry.get("year"), entry.get("month")
    if month:
        month = f"{entry.get('day')} {month}".strip()
    dated = [
        part
        if re.search(r"\d{4}", part)
        else f"{part.replace(' ', '/', part[:1].isdigit())}/{year}"
        for part in (date, month)
        if part and (year or re.search(r"\d{4}", part))
    ]
    if not (dated or year) and (keyed := re.search(r":(\d{4}):", entry.get("citationkey"))):
        year = keyed[1]
        values.warn("year-from-key", "date", "The year, {year}, is the citation key's.", year=year)
    return values.date(*dated, year or date)


def _visibility(entry: Entry, values: Values) -> str:
    """Decide whether an entry is public, from its `visibility` and `size`.

    Exports have neither field unless they were asked for, and list only what is public.
    """
    visibility, size = entry.get("visibility"), entry.get("size")
    if visibility.lower() != "shown" and (visibility or entry.is_native):
        values.warn("not-public", "visibility", "Kept but not public: visibility is not “shown”.")
        return "hidden"
    if not re.search(r"[1-9]", size) and (size or entry.is_native):
        values.warn("not-public", "size", "Kept but not public: size is missing or zero.")
        return "no-file"
    return "shown"


def citation_key(thesis: ThesisRecord) -> str:
    """Return the source's citation key if it is usable, or else make one."""
    own = thesis.extra("citationkey")
    return own if re.fullmatch(r"[\w:./+-]+", own) else _made_key(thesis)


def _made_key(thesis: ThesisRecord) -> str:
    """Make a citation key as URLib does: `Lahoz:2004:AbGeQu`."""
    surname = inverted(thesis.authors[0]).partition(",")[0] if thesis.authors else ""
    initials = [word[:2] for word in words(thesis.title) if len(word) > 3][:3]
    parts = ("".join(map(str.capitalize, each)) for each in (words(surname), initials))
    return f":{thesis.year}:".join(parts).encode("ascii", "ignore").decode()


def entry_pairs(thesis: ThesisRecord, with_extras: bool) -> Iterator[tuple[str, str]]:
    """List the fields to export, except people and keywords, which differ by format."""
    pairs = [
        ("title", thesis.title),
        *(("englishtitle", title.value) for title in thesis.titles[1:2]),
        ("type", thesis_type(thesis)),
        ("programme", thesis.programme),
        ("school", str(thesis.institution)),
        ("address", thesis.city),
        ("year", thesis.year),
        ("date", thesis.date if thesis.date != thesis.year else ""),
        ("language", thesis.language),
        ("pages", thesis.pages),
        ("abstract", join_abstracts(thesis.abstracts)),
        *(("url", file.url) for file in thesis.files),
    ]
    for extra in thesis.extras:
        is_field = re.fullmatch(r"[a-z][a-z0-9_-]*", extra.name) and extra.name not in UNDERSTOOD
        # `size` and `visibility` were the source's word, which a librarian may have overruled.
        is_stale = extra.name in ("citationkey", "size", "visibility")
        if extra.name in IDENTIFIERS or (with_extras and is_field and not is_stale):
            pairs.append((extra.name, extra.value))
    return ((name, collapse(value)) for name, value in pairs if value)
