"""A row of a collector's sheet as a comic, and a comic as a row."""

import re
from functools import lru_cache

import msgspec

from catalog.comics.fields import ATTRIBUTES, FIELDS
from catalog.comics.formats import physical
from catalog.comics.formats.columns import LATER_HEADERS
from catalog.comics.formats.contacts import holder_from, read_contact
from catalog.comics.formats.draft import (
    NOT_A_NUMBER,
    ROLE_FIELDS,
    Draft,
    Reading,
    is_blank,
)
from catalog.comics.formats.names import heading, headings, read_credits, split_commas, split_values
from catalog.comics.formats.numbers import bare_number
from catalog.comics.formats.record import ADDRESS, EMAIL, PHONE, WEBSITE, ComicRecord, Credit
from catalog.comics.formats.roles import role_code
from catalog.comics.formats.subjects import character_in
from catalog.comics.formats.titles import TitleParts, read_title, take_series, without_isbd
from catalog.formats import countries
from catalog.formats.dates import MONTH_NUMBERS
from catalog.formats.fields import join_cell
from catalog.formats.tables.columns import header_key
from catalog.formats.tables.table import Row, cell_error
from catalog.formats.text import NO, YES, collapse, fold, match_key

_GONE = re.compile(
    r"\b(?:sold(?! out)|traded|given away|lost|missing|not (?:owned|in collection)|vendi"
    r"|(?:vendid|trocad|doad|perdid|extraviad|descartad)[oa]s?|falta|faltam|faltando|faltante"
    r"|nao (?:tenho|possuo))\b"
)
_NEVER_HELD = re.compile(r"\b(?:wish ?list|wanted|want|on order|desej\w+|quero|comprar|procuro)\b")
_OTHER_MEDIA = re.compile(r"\b(?:movie|music|videogame)\b")
_TOTAL = re.compile(r"(?:sub ?)?total(?: geral)?|grand total")
_YEARS = re.compile(r" \(\d{4}(?: ?[-–] ?(?:\d{4}|present)?)?\)$", re.IGNORECASE)
_BINDING = re.compile(r" (?:TP|HC|TPB)$")
_SERIES = ("seriestitle", "colecao")
# The year that a series began, or that a work first came out, is only a guess at a copy's.
_EARLIER_YEARS = ("seriesyear", "originalpublicationyear")
_SEASON = re.compile(r"spring|summer|fall|autumn|winter|primavera|verao|outono|inverno")
_CONTACTS = {"telefone": PHONE, "email": EMAIL, "website": WEBSITE}
_MARC_TAG = re.compile(r"\d{3}")
# Plain fields whose meaning depends on other columns.
_INTERDEPENDENT = ("title", "subtitle", "volume", "number", "date", "publisher", "country")
# A barcode counts only if the fields before it gave no code.
_INDEPENDENT = [*(name for name in ATTRIBUTES if name not in _INTERDEPENDENT), "barcode"]


def _cells(row: Row, field: str) -> list[tuple[str, str]]:
    """List a field's filled cells with their headers. The draft applies the defaults later."""
    cells = row.fields.get(field)
    return [(h, text) for h, text in cells if h and not is_blank(text)] if cells else []


def _cell(row: Row, field: str) -> str:
    cells = _cells(row, field)
    return cells[0][1] if cells else ""


def is_gone(row: Row) -> bool:
    """Tell whether the row says that its comic was sold, or is not owned."""
    owned, status = row.get("owned"), row.get("status")
    if not (owned or status):
        return False
    said = match_key(f"{owned} {status}")
    return bool(fold(owned) in NO or _GONE.search(said)) and not _OTHER_MEDIA.search(said)


def is_not_held(row: Row) -> bool:
    """Tell a row that is no comic held: a wish, a gap, a sale, a film or the sheet's total."""
    if _TOTAL.fullmatch(match_key(row.get("title") or row.get("series"))):
        return not (_cells(row, "publisher") or _cells(row, "date") or _cells(row, "year"))
    owned, wanted = fold(row.get("owned")), fold(row.get("wanted"))
    said = match_key(f"{owned} {row.get('status')}")
    if is_gone(row) or _NEVER_HELD.search(said) or _OTHER_MEDIA.search(said):
        return True
    return (wanted in YES or wanted == "to-read") and not owned


def _edition(draft: Draft, row: Row) -> None:
    """Read `Edição`: in Brazil it is the issue, and `3/12` is volume and number (Quadro 10)."""
    for header, text in _cells(row, "edition"):
        number = bare_number(text)
        is_statement = re.search(r"[ªº°]|\d(?:st|nd|rd|th|a? ?ed)\b|[^\W\d]{4}", number, re.I)
        if "number" in draft.values or is_statement:
            draft.note(number and text, header)
        elif both := re.fullmatch(r"(\d{1,4}) ?/ ?(?!(?:19|20)\d\d$)(\S+)", number):
            draft.put("volume", both[1])
            draft.put("number", both[2])
        else:
            draft.add("number", text)


def _series_and_full_title(draft: Draft, series: str, full: str) -> None:
    """Read a series column beside a full title, as League of Comic Geeks has them.

    For example, `Thor (Vol. 1) (1966 - 1996)` and `Thor Annual #2 Newsstand`.
    """
    parent = read_title(_YEARS.sub("", series), numbered=True)
    parts = read_title(_BINDING.sub("", full))
    draft.put_title(parts)
    if parts.number:
        draft.put("volume", parent.volume)
    if binding := _BINDING.search(full):
        draft.note(binding[0].strip())


def _in_series(draft: Draft, title: str, series: TitleParts) -> None:
    """Read a title in a series. It takes the series' number unless it has its own."""
    own = read_title(title)
    same = match_key(own.title) == match_key(series.title)
    if own.volume or own.number:
        draft.put_title(own)
        if not same or series.number not in (own.volume, own.number):
            draft.note(f"{series.title} #{series.number}", "Série")
    else:
        story = own.subtitle if same else title.removeprefix(f"{series.title}: ")
        draft.put_title(series._replace(subtitle=story))


def _series(row: Row) -> str:
    """Find the series. `Series title` and `Coleção` count only if nothing else names the comic."""
    if "title" in row.fields or "series" in row.fields:
        return _cell(row, "series")
    return next((text for h, text in _cells(row, "details") if header_key(h) in _SERIES), "")


def _title(draft: Draft, row: Row, finds_series: bool) -> None:
    header, title = next(iter(_cells(row, "title")), ("", ""))
    series, full = _series(row), _cell(row, "full_title")
    own_title, in_series = take_series(title) if finds_series else (title, None)
    numbered = "number" in draft.values
    if _cell(row, "identifier").startswith("oai:"):
        # Our own export, whose parts are already apart.
        draft.put_title(TitleParts(row.get("title")))
    elif _MARC_TAG.match(header):
        proper, _, parallel = without_isbd(title.partition(" / ")[0]).partition(" = ")
        draft.put_title(read_title(proper, numbered))
        draft.extend("other_titles", [parallel])
    elif in_series and not series:
        _in_series(draft, own_title, in_series)
    elif series and full and "number" not in row.fields and not numbered:
        _series_and_full_title(draft, series, full)
    elif series and (numbered or "volume" in draft.values or not (title or full)):
        draft.put_title(read_title(series, numbered))
        story = full or title
        repeats = match_key(read_title(story).title) == match_key(draft.values.get("title", ""))
        if not (repeats or series.startswith(story)):
            draft.put("subtitle", story)
    else:
        draft.put_title(read_title(title or full, numbered))
        if match_key(series) != match_key(draft.values.get("title", "")):
            draft.note(series, "Série")


def _date(draft: Draft, row: Row) -> None:
    years = [text for _, text in _cells(row, "year")]
    month, day = _cell(row, "month"), _cell(row, "day")
    for _, text in _cells(row, "date"):
        draft.add("date", text)
    if years and month and "date" not in draft.values:
        first = next(iter(match_key(month).split()), "")
        number = int(first) if re.fullmatch("[0-9]{1,2}", first) else MONTH_NUMBERS.get(first, 0)
        if 1 <= number <= 12 and re.fullmatch(r"\d{4}", years[0]):
            draft.add("date", f"{years[0]}-{number}" + (f"-{day}" if day.isdigit() else ""))
        elif _SEASON.fullmatch(first):
            draft.note(f"{month} {years[0]}", "Data de publicação")
        else:
            draft.leave_out("month", month)
    for header, text in _cells(row, "year"):
        draft.add("date", f"[{text}?]" if header_key(header) in _EARLIER_YEARS else text)


def _imprint(draft: Draft, row: Row) -> None:
    for header, text in _cells(row, "publisher"):
        if _MARC_TAG.match(header):
            draft.extend("publishers", map(without_isbd, split_values(text.replace(" : ", ";"))))
        else:
            draft.add("publisher", text)
    for header, text in _cells(row, "country"):
        if _MARC_TAG.match(header):
            draft.put("country", countries.from_marc(text.partition(";")[0]))
        else:
            draft.add("country", text)


def _credits(draft: Draft, row: Row) -> None:
    role = role_code(row.get("role"))
    forename, surname = _cell(row, "forename"), _cell(row, "surname")
    if forename or surname:
        usual = "aut" if _cells(row, "writer") else ""
        draft.extend("credits", [Credit(role or usual, forename=forename, surname=surname)])
    for field in ROLE_FIELDS:
        for _, text in _cells(row, field):
            # `Cores` heads the colourist in some sheets and the colouring in others.
            says_colour = field == "colourist" and (physical.read_colour(text) or fold(text) in YES)
            draft.add("colour" if says_colour and len(text) < 15 else field, text)
    named = [
        credit
        for header, text in _cells(row, "names")
        for credit in read_credits(text, role if header_key(header) in ("name", "nome") else "")
    ]
    # A list by names repeats a record under each of its people; in one order, they are equal.
    draft.extend("credits", sorted(named, key=heading) if "role" in row.fields else named)


def _details(draft: Draft, row: Row) -> None:
    for header, text in _cells(row, "format"):
        draft.describe(text, height_first=header_key(header) == "physicaldescription")
        if fold(text) != "comic":
            draft.note(text, header)
    for _, text in _cells(row, "topics"):
        draft.extend("characters", map(character_in, split_values(text)))
    for header, text in _cells(row, "details"):
        if _MARC_TAG.match(header):
            draft.note(without_isbd(text), "Local de publicação")
        elif text != _series(row) or "series" in row.fields:
            draft.note(text, header)
    for header, text in _cells(row, "owned"):
        if text.isdecimal() and text.lstrip("0") not in ("", "1"):
            draft.note(text, header)


def _collector(draft: Draft, row: Row) -> None:
    """Read the collector. Contacts count only beside a name: a website may be anyone's."""
    if name := _cell(row, "collector"):
        contacts = [
            read_contact(text, _CONTACTS.get(header_key(header), ADDRESS))
            for header, text in _cells(row, "contact")
        ]
        draft.put("holder", holder_from(collapse(name), contacts))


def read_comic(row: Row) -> Reading:
    """Read a row of a collector's sheet."""
    return _read(row, finds_series=True)


def former_reading(row: Row) -> Reading | None:
    """Read a row as version 0.1.0 did; None where that cannot give another key."""
    later = _later_headers(tuple(row.cells))
    if not (later or take_series(row.get("title"))[1]):
        return None
    fields = {
        field: [cell for cell in cells if cell[0] not in later]
        for field, cells in row.fields.items()
    }
    return _read(msgspec.structs.replace(row, fields=fields), finds_series=False)


@lru_cache(maxsize=1000)
def _later_headers(headers: tuple[str, ...]) -> frozenset[str]:
    return frozenset(header for header in headers if header_key(header) in LATER_HEADERS)


def _read(row: Row, finds_series: bool) -> Reading:
    draft = Draft()
    for field in ("subtitle", "volume", "number"):
        draft.add(field, _cell(row, field))
    for header, text in row.fields.get("number", ()):
        if text in NOT_A_NUMBER:
            draft.damaged.add("number")
            draft.problems.append(cell_error("number", header, text))
    _edition(draft, row)
    _title(draft, row, finds_series)
    _collector(draft, row)
    for field in _INDEPENDENT:
        for _, text in _cells(row, field):
            draft.add(field, text)
    _date(draft, row)
    _imprint(draft, row)
    _credits(draft, row)
    _details(draft, row)
    key = ""
    for header, text in _cells(row, "identifier"):
        # The British Library's list by titles repeats a record under each of its titles.
        if header_key(header) == "blrecordid":
            key = f"{text} {match_key(row.get('title'))}"
    return draft.finish(row.defaults, source_key=key)


def to_cells(record: ComicRecord) -> dict[str, str]:
    """Write a comic as the cells of a row that reads back as the same comic."""
    cells = FIELDS.cells(record)
    for field, role in ROLE_FIELDS.items():
        names = headings(record.credits, role)
        cells[field] = join_cell(names, lambda cell: list(map(heading, read_credits(cell, ""))))
    return cells | {
        "date": f"[{record.date}?]" if record.date_presumed else record.date,
        "character": join_cell(
            record.characters, lambda cell: split_commas(cell.replace(";", ","))
        ),
        "rights": "\n".join(record.rights),
        "notes": "\n".join(map(collapse, record.notes)),
    }
