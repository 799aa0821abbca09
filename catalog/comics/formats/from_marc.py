"""Reads a MARC 21 record as a comic, by Quadro 9 and the fields that it leaves to be inferred."""

import re
from collections.abc import Callable, Mapping

from catalog.comics.formats import to_marc
from catalog.comics.formats.contacts import SCHEMES, holder_from, read_contact
from catalog.comics.formats.draft import Draft, Reading
from catalog.comics.formats.names import person
from catalog.comics.formats.numbers import bare_number, bare_volume
from catalog.comics.formats.record import Credit
from catalog.comics.formats.roles import CONTRIBUTOR, WRITER, role_code
from catalog.comics.formats.subjects import character_in
from catalog.comics.formats.titles import without_isbd
from catalog.formats import countries
from catalog.formats.languages import language_code
from catalog.formats.marc.record import Field, MarcRecord
from catalog.formats.text import collapse, fold

Clean = Callable[[str], str]
# Local notes (59X), sources of acquisition (541), prices and shelf marks are never read.
_NOTES = ("250", "362", "500", "505", "520")
_NUMBERED = re.compile(r"(?:#|n[or°º.]|n[uú]m|issue)", re.IGNORECASE)


def _title(draft: Draft, marc: MarcRecord, clean: Clean) -> None:
    for field in marc.tagged("245")[:1]:
        proper = field.get("a")
        title, _, more = clean(proper).partition(" : " if clean is without_isbd else "\n")
        draft.put("title", title)
        rest = [more, *map(clean, field.all("bp"))]
        if proper.endswith("=") and field.get("b"):
            draft.extend("other_titles", [rest.pop(1)])
        draft.put("subtitle", ": ".join(filter(None, rest)))
        for text in field.all("n"):
            _part(draft, text, clean)
    for field in marc.tagged("246") + [f for f in marc.tagged("880") if f.get("6")[:3] == "245"]:
        draft.extend("other_titles", [clean(field.get("a"))])


def _part(draft: Draft, text: str, clean: Clean) -> None:
    if clean is not without_isbd:
        for label, attribute in ((to_marc.VOLUME, "volume"), (to_marc.NUMBER, "number")):
            if text.startswith(label):
                draft.put(attribute, text.removeprefix(label))
        return
    for part in clean(text).split(", "):
        if _NUMBERED.match(part) or "volume" in draft.values:
            draft.put("number", bare_number(part))
        else:
            draft.put("volume", bare_volume(part))


def _imprint(draft: Draft, marc: MarcRecord, clean: Clean) -> None:
    """Read the publishers and the date.

    Publication comes first; failing that, production, distribution, manufacture or copyright.
    """
    fields = marc.tagged("260", "264")
    fields.sort(key=lambda field: field.tag == "264" and field.indicators[1] != "1")
    for field in fields:
        draft.put("publishers", tuple(filter(None, map(clean, field.all("b")))))
        for text in field.all("c"):
            draft.add("date", text)
    fixed = marc.control("008")
    year = fixed[7:11]
    if re.fullmatch(r"[12]\d[\du]{2}", year):
        draft.add("date", f"[{year}?]" if fixed[6] == "q" else year)


def _language_and_country(draft: Draft, marc: MarcRecord) -> None:
    fixed = marc.control("008")
    # Some systems write an 008 of the wrong length; its end is still in order.
    language = fixed[35:38] if len(fixed) == 40 else fixed[-5:-2]
    listed = [text for field in marc.tagged("041") for text in field.all("a")]
    # Old records run codes together, the original's after the translation's.
    if any(field.indicators[0] == "1" for field in marc.tagged("041")):
        listed = [text[:3] for text in listed]
    codes = [code for text in listed for code in re.findall("[a-z]{2,3}", text.lower())]
    found = filter(None, map(language_code, codes if codes else [language]))
    draft.extend("languages", found if codes or language.isalpha() else ())
    if "languages" not in draft.values:
        draft.extend("languages", [language_code(fixed[35:38])])
    for field in marc.tagged("044"):
        draft.put("country", countries.country_code(field.get("c")[:2]))
    shifted = re.match(r"\d{6}\w[\d|u ]{4,8} *([a-z]{2,3})", fixed)
    place = fixed[15:18] if len(fixed) == 40 or not shifted else shifted[1]
    draft.put("country", countries.from_marc(place) or countries.from_marc(place[:2]))


def _credits(field: Field, clean: Clean) -> list[Credit]:
    # An entry with a title names another work, not a maker of this one.
    if not field.get("a") or (field.get("t") and field.tag[0] == "7"):
        return []
    terms = field.all("4") + field.all("e")
    roles = list(dict.fromkeys(filter(None, map(role_code, terms))))
    roles = roles or [WRITER if field.tag[0] == "1" else CONTRIBUTOR]
    if field.tag[1] == "1":
        return [Credit(role, ". ".join(map(clean, field.all("ab")))) for role in roles]
    suffixes = [clean(text) for text in field.all("c") if re.match(r"(?:[JS]r|I[IV]+)\b", text)]
    name = ", ".join([clean(field.get("a")), *suffixes])
    inverted = field.indicators[0] != "0"
    return [person(role, name) if inverted else Credit(role, name) for role in roles]


def _notes(draft: Draft, marc: MarcRecord, clean: Clean) -> None:
    for field in marc.tagged(*_NOTES):
        text = " ".join(field.all("abgrt"))
        draft.note(re.sub(r" [-/;:=]+$", "", text) if clean is without_isbd else text)
    for field in marc.tagged("440", "490"):
        series = " ; ".join(filter(None, (clean(text.strip("()")) for text in field.all("anpv"))))
        draft.note(series, "Série")
    draft.extend("rights", (field.get("a") for field in marc.tagged("540")))
    draft.extend("rights", (field.get("f") for field in marc.tagged("542")))


def _holder(draft: Draft, marc: MarcRecord, own: bool) -> None:
    """Read the holding institution and its address, but not where in it a copy is kept."""
    for field in marc.tagged("852", "850"):
        notes = [text for text in field.all("z") if text.startswith(tuple(SCHEMES.values()))]
        contacts = list(map(read_contact, field.all("e") + notes)) if own else []
        draft.put("holder", holder_from(collapse(field.get("a")), contacts))


def from_marc(marc: MarcRecord, defaults: Mapping[str, str]) -> Reading:
    draft = Draft()
    own = any(to_marc.CONVENTION in field.all("e") for field in marc.tagged("040"))
    clean: Clean = collapse if own else without_isbd
    if not own:
        draft.assume("collector", defaults.get("collector", ""))
    _title(draft, marc, clean)
    _imprint(draft, marc, clean)
    _language_and_country(draft, marc)
    for field in marc.tagged("020", "022"):
        for text in field.all("a"):
            draft.add("isbn" if field.tag == "020" else "issn", text.partition(":")[0])
    for field in marc.tagged("300"):
        draft.describe(" ; ".join(field.all("abc")), height_first=True)
    for field in marc.tagged("100", "110", "700", "710"):
        is_publisher = fold(clean(field.get("a"))) in map(fold, draft.values.get("publishers", ()))
        if not (field.tag == "710" and is_publisher):
            draft.extend("credits", _credits(field, clean))
    for field in marc.tagged("600", "650"):
        name = field.get("a") if own else character_in(" ".join(field.all("abc")))
        draft.extend("characters", [name])
    _notes(draft, marc, clean)
    _holder(draft, marc, own)
    number = collapse(marc.control("001"))
    if own:
        draft.put("code", number)
        identifier = next((f.get("a") for f in marc.tagged("024") if f.get("2") == "uri"), "")
        return draft.finish(defaults, identifier)
    agency = collapse(marc.control("003"))
    return draft.finish(defaults, source_key=f"({agency}){number}" if agency and number else number)
