"""Single values that every format has: dates, time stamps, languages, addresses."""

import datetime
import re
from dataclasses import dataclass, field
from typing import Any

from catalog.formats import links
from catalog.formats.dates import read_date
from catalog.formats.oai_responses import datestamp
from catalog.formats.problems import InputError, Problem, Warns, error
from catalog.formats.text import match_key
from catalog.theses.formats.cpf import names_cpf, without_cpf
from catalog.theses.formats.record import Extra, File, Reading, ThesisRecord
from catalog.theses.formats.texts import short_code

_URLIB_STAMP = re.compile(r"(\d{4}):(\d\d)\.(\d\d)\.(\d\d)\.(\d\d)(?:\.(\d\d))?")
# As CAPES's open data have it: 17AUG2017:00:00:00.
_SAS_DATE = re.compile(r"(\d\d)([A-Za-z]{3})(\d{4}|\d\d)(?::[\d:]+)?")
_BRACKETED = re.compile(r"\[c?(.+?)\??\]")
_NO_DATE = ("", "s d", "sd", "n d", "nd", "0", "0000", "sem data", "no date")
_DOI = re.compile(r"(?:doi: ?)?(10\.\d{4,9}/\S+)", re.IGNORECASE)


def address(text: str) -> str:
    """Make a web address of a DOI or of `www.…`. Other text stays as it is."""
    text = text.strip()
    if doi := _DOI.fullmatch(text):
        return f"https://doi.org/{doi[1]}"
    return f"http://{text}" if text.lower().startswith("www.") else text


def unknown_language(text: str) -> Problem:
    return error(
        "language-unknown",
        "language",
        "“{value}” is not a language. Write its name or a code such as pt.",
        value=text,
    )


def is_pdf(file: File) -> bool:
    return media_type(file) == "application/pdf"


def media_type(file: File) -> str:
    """Return a file's media type. mtd-br's Formato is as often `PDF` or `pdf`."""
    if "/" in file.format:
        return file.format.lower()
    return links.media_type(f"http://host/file.{file.format}" if file.format else file.url) or ""


@dataclass
class Values(Warns):
    """Reads one record's values, and remembers what it could not use."""

    problems: list[Problem] = field(default_factory=list)
    extras: list[Extra] = field(default_factory=list)
    unread: dict[str, str] = field(default_factory=dict)

    def keep(self, name: str, value: str) -> None:
        """Keep a value that has no field among the extras, without any CPF."""
        if not names_cpf(name) and (value := without_cpf(value).strip()):
            self.extras.append(Extra(name, value))

    def date(self, *candidates: str) -> str:
        """Read the first usable date. It is an error if there are some and none is usable."""
        failures = []
        for text in candidates:
            if match_key(text) in _NO_DATE:
                continue
            if found := _SAS_DATE.fullmatch(text) or _BRACKETED.fullmatch(text):
                text = " ".join(found.groups())
            repairs: list[Problem] = []
            try:
                date = read_date(text, repairs)
            except InputError as failure:
                failures.append((text, failure.problem.at("date")))
                continue
            self.problems += repairs + [problem.as_warning() for _, problem in failures]
            return date
        if failures:
            self.unread["date"] = failures[0][0]
            self.problems.append(failures[0][1])
        return ""

    def stamp(self, name: str, text: str, decisive: bool = False) -> str:
        """Turn URLib's `2005:03.15.09.56.23 host user`, or ISO 8601, into a UTC datestamp."""
        if not text:
            return ""
        try:
            if found := _URLIB_STAMP.match(text):
                parts: list[Any] = [int(part or 0) for part in found.groups()]
                moment = datetime.datetime(*parts)
            else:
                moment = datetime.datetime.fromisoformat(text)
            if moment.year >= 1001:
                return datestamp(moment.replace(tzinfo=moment.tzinfo or datetime.UTC))
        except (ValueError, OverflowError):
            pass
        problem = error(
            "stamp-unreadable",
            name,
            "“{value}” is not a date and time. Write it as 2005:03.15.09.56.23 or "
            "2005-03-15T09:56:23Z.",
            value=text,
        )
        self.problems.append(problem if decisive else problem.as_warning())
        return ""

    def language(self, *written: str) -> str:
        """Read the first language. mtd-br has room for one, so others become extras."""
        first = ""
        for text in filter(None, written):
            code = short_code(text)
            if first and code != first:
                self.keep("language", text)
            elif code:
                first = code
            elif text.lower() not in ("und", "other"):
                self.keep("language", text)
                self.problems.append(unknown_language(text).as_warning())
        return first

    def reading(self, thesis: ThesisRecord, given: frozenset[str] | None) -> Reading:
        return Reading(thesis, self.problems, given, unread=self.unread)
