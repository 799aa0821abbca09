"""Gathers a record from values as files have them. Every reader of comics fills one in."""

import re
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import msgspec

from catalog.comics.fields import ATTRIBUTES, FIELDS
from catalog.comics.formats import codes, physical, rules
from catalog.comics.formats.names import (
    in_reading_order,
    inverted_pairs,
    read_credits,
    split_commas,
    split_values,
)
from catalog.comics.formats.numbers import bare_number, bare_volume
from catalog.comics.formats.publication_dates import read_publication_date
from catalog.comics.formats.record import ComicRecord, Credit, Holder
from catalog.comics.formats.roles import CONTRIBUTOR, CREATORS, ROLES, WRITER
from catalog.comics.formats.titles import TitleParts
from catalog.formats.countries import country_code
from catalog.formats.fields import unreadable
from catalog.formats.languages import language_code
from catalog.formats.problems import InputError, Problem, Warns, warning
from catalog.formats.text import YES, collapse, fold, match_key
from catalog.released_names import unpacks_into

ROLE_FIELDS = {field: code for code, field in ROLES.items()}
_BLANKS = frozenset({"-", "--", "–", "—", "?", "??", ";", "n/a", "n/d", "#n/a", "#n/d", "null"})
# How programs write a missing value. `Nan` is a name.
NOT_A_NUMBER = ("NaN", "nan", "NaT", "<NA>")
_RUINED = re.compile(r"\d[.,]\d+E\+?\d+|97[89]\d{4}0{6}", re.IGNORECASE)
_EXPONENT = re.compile(r"\d(?:[.,]\d{1,15})?E\+0?\d", re.IGNORECASE)
_WHOLE_NUMBERS = ("number", "volume", "pages", "isbn", "issn", "barcode")
_SEVERAL = re.compile(r"\s*(?:[,/+&]| e | and )\s*")


@unpacks_into(5)
class Reading(NamedTuple):
    """A comic as it was read from a file, with the problems found on the way."""

    record: ComicRecord
    problems: list[Problem]
    # Fields whose value was left out as damaged: a stored one is better than none.
    damaged: frozenset[str] = frozenset()
    identifier: str = ""
    source_key: str = ""
    # Attributes and role codes that only a default filled.
    assumed: frozenset[str] = frozenset()


def _as_typed(text: str, field: str) -> str:
    """Undo a spreadsheet's number format: `12.0`, `1,024`. Issue `23.001` is no thousand."""
    if field in ("number", "volume", "pages") and _EXPONENT.fullmatch(text):
        text = f"{float(text.replace(',', '.')):f}".rstrip("0").rstrip(".")
    text = re.sub(r"^([\d., ]+)[.,]00?$", r"\1", text)
    grouped = r"[1-9][., ]\d{3}" if field == "number" else r"\d{1,3}(?:[.,\s]\d{3})+"
    return re.sub(r"\D", "", text) if re.fullmatch(grouped, text) else text


def is_blank(text: str) -> bool:
    """Tell whether a cell is empty or holds a placeholder such as `n/a`."""
    text = text.strip()
    return not text or text.lower() in _BLANKS or text in NOT_A_NUMBER


class Draft(Warns):
    """A comic that is being read. A single-valued field keeps its first usable value."""

    def __init__(self) -> None:
        self.values: dict[str, Any] = {}
        self.problems: list[Problem] = []
        self.damaged: set[str] = set()
        self.assumed: set[str] = set()
        self._unread_date = ""
        self._unknown_languages: list[str] = []

    def put(self, attribute: str, value: Any) -> None:
        """Set an attribute, unless it already has a value."""
        if value:
            self.values.setdefault(attribute, value)

    def extend(self, attribute: str, values: Iterable[Any]) -> None:
        """Add values to a repeated attribute."""
        if found := tuple(filter(None, values)):
            self.values[attribute] = self.values.get(attribute, ()) + found

    def note(self, text: str, label: str = "") -> None:
        """Add a note, under a label if one is given."""
        if not is_blank(text):
            self.extend("notes", [f"{label}: {collapse(text)}" if label else text])

    def put_title(self, parts: TitleParts) -> None:
        for attribute in ("title", "subtitle", "volume", "number"):
            self.put(attribute, getattr(parts, attribute))
        self.note(parts.rest)

    def add(self, field: str, text: str) -> None:
        """Read a cell into a field, through the `_read_<field>` method if there is one."""
        text = text.strip()
        if is_blank(text):
            return
        if field in _WHOLE_NUMBERS:
            text = _as_typed(text, field)
        if field in ROLE_FIELDS:
            self._read_credits(text, field)
        elif read := getattr(self, f"_read_{field}", None):
            read(text)
        elif field in ATTRIBUTES:
            self._add_plain(field, text)

    def _add_plain(self, name: str, text: str) -> None:
        field = FIELDS[name]
        if (value := field.parse(text)) is None:
            self.leave_out(name, text)
        else:
            (self.extend if field.repeats else self.put)(field.attribute, value)

    def leave_out(self, field: str, text: str) -> None:
        """Report a value that cannot be read, and keep what is stored in its place."""
        self.damaged.add(field)
        self.problems.append(unreadable(field, text))

    def _read_credits(self, text: str, field: str) -> None:
        self.extend("credits", read_credits(text, ROLE_FIELDS[field]))
        # `Lee, Kirby, Ditko, Romita` has the same form.
        if pairs := inverted_pairs(text):
            self.warn(
                "names-paired",
                field,
                "“{value}” was read as {count} people, surname first. If each part is a "
                "person, divide them with “;”.",
                value=text,
                count=len(pairs),
            )

    def _read_collector(self, text: str) -> None:
        self.put("holder", Holder(collapse(text)))

    def _read_volume(self, text: str) -> None:
        # Programs write -1 for none.
        self.put("volume", "" if text == "-1" else bare_volume(text))

    def _read_number(self, text: str) -> None:
        if re.fullmatch(r"\d{4}-\d\d-\d\d", text):
            self.damaged.add("number")
            self.warn(
                "number-ruined",
                "number",
                "The number was left out, since a spreadsheet turned it into the date "
                "{value}. Format the column as text and type the number again.",
                value=text,
            )
        elif both := re.fullmatch(r"v(?:ol)?\.? ?(\d+),? ?(?:#|n\D{0,3}) ?(\S+)", text, re.I):
            self.put("volume", both[1])
            self.put("number", both[2])
        else:
            self.put("number", bare_number(text))

    def _read_character(self, text: str) -> None:
        listed = split_values(text)
        self.extend("characters", listed if "|" in text or len(listed) > 1 else split_commas(text))

    def _read_date(self, text: str) -> None:
        if "date" in self.values or match_key(text) in ("s d", "n d", "sd", "sem data", "0"):
            return
        try:
            date, presumed, says_more = read_publication_date(text, self.problems)
        except InputError:
            self._unread_date = self._unread_date or text
            return
        self.put("date", date)
        self.put("date_presumed", presumed)
        if says_more:
            self.note(text, "Data de publicação")

    def _read_date_presumed(self, text: str) -> None:
        self.put("date_presumed", fold(text) in YES)

    def _read_language(self, text: str) -> None:
        for value in split_values(text):
            parts = [value] if language_code(value) else _SEVERAL.split(value)
            self.extend("languages", map(language_code, parts))
            self._unknown_languages += [part for part in parts if part and not language_code(part)]

    def _read_country(self, text: str) -> None:
        """Read the country. PAPuQ has room for one, so several also become a note."""
        parts = [text] if country_code(text) else re.split(r"\s*[;,|/]\s*", text.replace('"', ""))
        found = list(dict.fromkeys(filter(None, map(country_code, parts))))
        if not found:
            self.leave_out("country", text)
            return
        self.put("country", found[0])
        if len(found) > 1:
            self.note(text, "Países")

    def _read_isbn(self, text: str, field: str = "isbn") -> None:
        if _RUINED.fullmatch(text):
            self.damaged.add(field)
            self.warn(
                "isbn-ruined",
                field,
                "The ISBN was left out, since a spreadsheet rounded it to {value}. "
                "Format the column as text and type it again.",
                value=text,
            )
            return
        listed = re.split(r'[;|,/\n"]|(?<=[\dX]{10}) (?=\d{9})', re.sub(r"\([^)]*\)?", "", text))
        for part in filter(None, (each.strip(" :.") for each in listed)):
            self._read_code(re.sub(r"(?<=[\dXx]) +[^\dXx ].*", "", part), field)

    def _read_issn(self, text: str) -> None:
        self._read_isbn(text, "issn")

    def _read_code(self, text: str, field: str) -> None:
        code = codes.compact(text)
        padded = code.zfill(10 if field == "isbn" else 8)
        if not (codes.is_isbn(code) or codes.is_issn(code)):
            if len(code) + 2 < len(padded) or not (codes.is_isbn(padded) or codes.is_issn(padded)):
                self.leave_out(field, text)
                return
            self.warn(
                "code-zeros",
                field,
                "“{value}” had lost its leading zero and was read as {code}.",
                value=text,
                code=padded,
            )
            code = padded
        self.extend("issns" if len(code) == 8 else "isbns", [code])

    def _read_barcode(self, text: str) -> None:
        known = "isbns" in self.values or "issns" in self.values
        if not known and (code := codes.in_barcode(text)):
            self._read_code(code, "isbn")

    def describe(self, text: str, height_first: bool = False) -> None:
        """Take the pages, height and colour from a physical description."""
        pages, height = physical.read_pages(text), physical.read_height(text, height_first)
        self.put("pages", pages if pages and pages <= physical.MOST_PAGES else None)
        self.put("height", height if height and height <= physical.TALLEST else None)
        self.put("colour", physical.read_colour(text))

    def assume(self, field: str, text: str) -> None:
        """Add a default, and remember what it filled."""
        before = set(self.values)
        self.add(field, text)
        filled = self.values.keys() - before
        self.assumed |= {ROLE_FIELDS[field]} if field in ROLE_FIELDS else filled
        if "date" in self.assumed:
            self.assumed.add("date_presumed")

    def finish(
        self, defaults: Mapping[str, str], identifier: str = "", source_key: str = ""
    ) -> Reading:
        """Apply the defaults, tidy the values, and return the comic."""
        had_roles = {credit.role for credit in self.values.get("credits", ())}
        # A value that is there but wrong is for its owner to mend, not for a default to hide.
        spoken = {
            "date": re.search(r"\d{4}", self._unread_date),
            "language": self._unknown_languages,
        }
        for field, text in defaults.items():
            attribute = "holder" if field == "collector" else ATTRIBUTES.get(field)
            is_there = attribute in self.values or ROLE_FIELDS.get(field) in had_roles
            if not (is_there or spoken.get(field)):
                self.assume("date" if field == "year" else field, text)
        self._settle_required()
        self.values["credits"] = _with_roles(self.values.get("credits", ()))
        record = with_one_kind_of_code(FIELDS.content_type(**self.values), self.problems)
        record = rules.tidy(record, self.problems)
        damaged, assumed = frozenset(self.damaged), frozenset(self.assumed)
        return Reading(record, self.problems, damaged, identifier, source_key, assumed)

    def _settle_required(self) -> None:
        """Keep a bad date or language if there is no good one, for the check to quote."""
        if "date" in self.values and self._unread_date:
            self.leave_out("date", self._unread_date)
        self.put("date", self._unread_date)
        if "languages" in self.values:
            for text in self._unknown_languages:
                self.leave_out("language", text)
        self.put("languages", tuple(self._unknown_languages))


def _with_roles(credits: tuple[Credit, ...]) -> tuple[Credit, ...]:
    """Give a role to those who have none, and drop repeats.

    They become the writers, unless the comic already has creators.
    """
    if len(credits) < 2 and all(credit.role for credit in credits):
        return credits
    named = [(match_key(in_reading_order(credit)), credit) for credit in credits]
    with_role = {name for name, credit in named if credit.role}
    usual = CONTRIBUTOR if any(credit.role in CREATORS for credit in credits) else WRITER
    kept: dict[tuple[str, str], Credit] = {}
    for name, credit in named:
        if credit.role or name not in with_role:
            role = credit.role or usual
            kept.setdefault((name, role), msgspec.structs.replace(credit, role=role))
    return tuple(kept.values())


def with_one_kind_of_code(record: ComicRecord, problems: list[Problem]) -> ComicRecord:
    """Move the ISSNs to the notes if the comic also has an ISBN."""
    if not (record.isbns and record.issns):
        return record
    notes = tuple(f"ISSN {codes.hyphenated_issn(code)}" for code in record.issns)
    problems.append(
        warning(
            "issn-moved",
            "issn",
            "A comic has an ISBN or an ISSN, not both, so “{value}” went to the notes.",
            value=", ".join(notes),
        )
    )
    return msgspec.structs.replace(record, issns=(), notes=record.notes + notes)
