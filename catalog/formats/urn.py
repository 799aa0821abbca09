"""Names of Brazilian legal documents (LexML Parte 2).

urn:lex:LOCALITY:AUTHORITY:TYPE:DATES;NUMBERS[;COMPONENT...][@VERSION][~FORM][!FRAGMENT]
"""

import re
from dataclasses import dataclass, replace
from functools import lru_cache
from urllib.parse import unquote

from catalog.formats import dates as calendar
from catalog.formats.problems import InputError, Problem, warning
from catalog.formats.states import STATES
from catalog.formats.text import fold, words

__all__ = ["Urn", "canonical", "make_number", "make_word"]

PREFIX = "urn:lex:"
LONGEST = 1000

_ID = r"[a-z0-9._-]+"
_DATE = r"(?:1[0-9]|2[01])[0-9]{2}(?:-[0-9]{2}){0,2}"
_NAME = re.compile(rf"{_ID}(?:[;,]{_ID})*")
_DATES = re.compile(rf"{_DATE}(?:,{_DATE})*|\[{_DATE},{_DATE}\]")
_NUMBER = re.compile(_ID)
_COMPONENT = re.compile(rf"{_ID}(?:,{_ID})*")
_SUFFIX = re.compile(r"[a-z0-9._;,\[\]-]*")
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}(?:\.[0-9]{3})+(?=$|-)")
_NOT_IN_ID = re.compile(r"[^a-z0-9._-]+")
_NOT_IN_SUFFIX = re.compile(r"[^a-z0-9._;,\[\]-]+")
# Nearly every URN: a date and a number, with nothing to repair.
_PLAIN = re.compile(rf"urn:lex:([a-z.;]+):([a-z.;,]+):([a-z.;]+):({_DATE});([0-9]+)")
_GAZETTE_PLACE = re.compile(r"(?:pag|doc)[0-9]")
_DROPPED_WORDS = {
    "a", "ao", "aos", "as", "com", "da", "das", "de", "do", "dos", "e", "em", "na", "nas", "no",
    "nos", "o", "os", "para", "por", "sobre",
}  # fmt: skip


def make_word(name: str) -> str:
    """Turn a name into a URN's word: `Câmara dos Deputados` gives `camara.deputados`."""
    parts = words(name)
    return ".".join([part for part in parts if part not in _DROPPED_WORDS] or parts)


def make_number(number: str) -> str:
    """Turn a number into a URN's form: `8.078` gives `8078`, `409/98` gives `409-98`."""
    cleaned = _NOT_IN_ID.sub("-", fold(number).strip())
    if dotted := _THOUSANDS.match(cleaned):
        return dotted[0].replace(".", "") + cleaned[dotted.end() :]
    return cleaned


def _invalid(text: str) -> InputError:
    return InputError(
        "urn-invalid",
        "“{urn}” is not a LexML URN. It needs a locality, an authority and a type, as in "
        "urn:lex:br:federal:lei:1990-09-11;8078.",
        kit_error=5,
        urn=text,
    )


@dataclass(frozen=True, slots=True)
class Urn:
    """A LexML URN in parts. It is always canonical: the constructor refuses any other."""

    locality: str
    authority: str
    type: str
    # One date (day, month or year), a comma list, or a range in brackets.
    dates: str = ""
    # A reference may hold a nickname here.
    numbers: tuple[str, ...] = ()
    # Annexes and errata, outermost first.
    components: tuple[str, ...] = ()
    version: str = ""
    form: str = ""
    fragment: str = ""

    def __post_init__(self) -> None:
        core = (self.locality, self.authority, self.type)
        if not (
            _canonical_core(*core) == core
            and (not self.dates or _DATES.fullmatch(self.dates))
            and all(_NUMBER.fullmatch(n) and not _THOUSANDS.match(n) for n in self.numbers)
            and all(map(_COMPONENT.fullmatch, self.components))
            and (self.numbers or not self.components)
            and _SUFFIX.fullmatch(self.version + self.form + self.fragment)
        ):
            raise _invalid(str(self))

    @classmethod
    def parse(cls, text: str) -> "Urn":
        """Parse a canonical URN. Raises InputError for any other text."""
        urn, _ = cls.read(text)
        if str(urn) != text:
            raise InputError(
                "urn-not-canonical",
                "“{urn}” is not canonical. Write {canonical}.",
                kit_error=5,
                urn=text,
                canonical=urn,
            )
        return urn

    @classmethod
    def read(cls, text: str) -> tuple["Urn", list[Problem]]:
        """Read a URN leniently: return the nearest canonical one, and warnings about the text.

        Takes any case, accents, spaces, percent-encoding, a portal address before the URN,
        state codes, thousands dots and the separators of older drafts.
        """
        urn = canonical(text)
        if urn is None:
            raise _invalid(text)
        problems = []
        if str(urn) != text:
            problems.append(
                warning(
                    "urn-not-canonical",
                    "urn",
                    "“{urn}” is not in canonical form; it is understood as {canonical}.",
                    urn=text,
                    canonical=urn,
                )
            )
        if not urn.dates and not urn.nickname:
            problems.append(
                warning("urn-without-date", "urn", "{urn} has no date or year.", urn=text)
            )
        elif not urn.dates_exist:
            problems.append(
                warning(
                    "urn-impossible-date", "urn", "{urn} has a date that does not exist.", urn=text
                )
            )
        return urn, problems

    def __str__(self) -> str:
        text = PREFIX + self.core
        if descriptor := self.descriptor:
            text += ":" + descriptor
        for mark, suffix in (("@", self.version), ("~", self.form), ("!", self.fragment)):
            if suffix:
                text += mark + suffix
        return text

    @property
    def core(self) -> str:
        return f"{self.locality}:{self.authority}:{self.type}"

    @property
    def descriptor(self) -> str:
        number = ",".join(self.numbers)
        # With no date, a leading `;` keeps a number such as 1990 from reading as a year.
        dated = [self.dates] if self.dates or _DATES.fullmatch(number) else []
        return ";".join([*dated, number, *self.components] if number else dated)

    @property
    def date(self) -> str:
        """The first date, at its own precision."""
        return self.dates.lstrip("[").partition(",")[0]

    @property
    def year(self) -> int | None:
        return int(self.date[:4]) if self.dates else None

    @property
    def dates_exist(self) -> bool:
        return all(
            calendar.exists(int(date[:4]), int(date[5:7] or 0), int(date[8:] or 0))
            for date in self.dates.strip("[]").split(",")
            if date
        )

    @property
    def nickname(self) -> str:
        """`lei.maria.penha`, when a reference gives that in place of a number."""
        if len(self.numbers) == 1 and re.fullmatch(r"[a-z]{2,}(\.[a-z0-9]+)*", self.numbers[0]):
            return self.numbers[0]
        return ""

    @property
    def document(self) -> "Urn":
        """One version in one form (documento individual): no fragment."""
        return replace(self, fragment="") if self.fragment else self

    @property
    def work(self) -> "Urn":
        """The act across its versions (documento complexo)."""
        if self.version or self.form or self.fragment:
            return replace(self, version="", form="", fragment="")
        return self

    def within(self, work: "Urn") -> "Urn":
        """Return `work` with this URN's version, form and fragment."""
        return replace(work, version=self.version, form=self.form, fragment=self.fragment)


def canonical(text: str) -> Urn | None:
    """Read a URN leniently, without warnings; None if the text is no URN."""
    return _remembered(text) if len(text) <= LONGEST * 3 else None


@lru_cache(maxsize=4096)
def _remembered(text: str) -> Urn | None:
    try:
        return _read(text)
    except InputError:
        return None


@lru_cache(maxsize=4096)
def _canonical_core(locality: str, authority: str, type_: str) -> tuple[str, str, str] | None:
    place, issuers, kind = (_canonical_name(name) for name in (locality, authority, type_))
    if not all(map(_NAME.fullmatch, (place, issuers, kind))):
        return None
    levels = place.split(";")
    if len(levels) > 1 and levels[0] == "br" and levels[1] in STATES:
        levels[1] = STATES[levels[1]][0]
    return ";".join(levels), ",".join(sorted(issuers.split(","))), kind


def _canonical_name(name: str) -> str:
    def level(text: str) -> str:
        items = (item.strip() for item in text.split(","))
        made = (item if _NUMBER.fullmatch(item) else make_word(item) for item in items)
        return ",".join(filter(None, made))

    return ";".join(filter(None, map(level, name.split(";"))))


def _read(text: str) -> Urn:
    if (plain := _PLAIN.fullmatch(text)) and (named := _canonical_core(*plain.group(1, 2, 3))):
        return Urn(*named, plain[4], (plain[5],))
    folded = fold(unquote(unquote(text)) if "%" in text else text)
    start = re.search(r"urn\s*:\s*lex\s*:", folded)
    if not start or (
        start.start() and not re.fullmatch(r"\s*(<|\S*[/=])?", folded[: start.start()])
    ):
        raise _invalid(text)
    body, *suffixes = re.split(r"([@~!])", folded[start.end() :].strip().removesuffix(">"))
    fields = body.split(":")
    core = _canonical_core(*fields[:3]) if len(fields) >= 3 else None
    if core is None:
        raise _invalid(text)
    marked = _read_suffixes(suffixes)
    descriptor = ["".join(field.split()) if "\n" in field else field for field in fields[3:]]
    if len(descriptor) > 1 and _GAZETTE_PLACE.match(descriptor[-1].strip()):
        marked.setdefault("!", _clean_suffix(descriptor.pop()))
    dates, numbers, components = _read_descriptor(";".join(descriptor))
    version, form, fragment = (marked.get(mark, "") for mark in "@~!")
    return Urn(*core, dates, numbers, components, version, form, fragment)


def _clean_suffix(text: str) -> str:
    return _NOT_IN_SUFFIX.sub("-", "".join(text.split()))


def _read_suffixes(pieces: list[str]) -> dict[str, str]:
    marked: dict[str, str] = {}
    for mark, text in zip(pieces[::2], map(_clean_suffix, pieces[1::2]), strict=True):
        if mark == "!" and marked.get("@") and len(text) == 10 and _DATES.fullmatch(text):
            # Drafts before 1.0 gave the view date after `!`.
            marked["@"] += f";{text}" if ";" in marked["@"] else f";publicacao;{text}"
        elif text:
            marked[mark] = f"{marked[mark]},{text}" if mark in marked else text
    return marked


def _read_descriptor(text: str) -> tuple[str, tuple[str, ...], tuple[str, ...]]:
    first, *rest = (part.strip() for part in text.split(";"))
    dates = "".join(first.split())
    if not _DATES.fullmatch(dates):
        dates = _loose_date(first)
        if not dates:
            rest.insert(0, first)
    ids = [[_read_id(item) for item in part.split(",") if item.strip()] for part in rest]
    numbers, *components = [part for part in ids if part] or [[]]
    return dates, tuple(numbers), tuple(",".join(part) for part in components)


def _loose_date(text: str) -> str:
    if not re.fullmatch(r"\d{4}([-/.]\d{1,2}){2}|(\d{1,2}[-/.]){2}\d{4}", text):
        return ""
    try:
        return calendar.read_date(text, [])
    except InputError:
        return ""


def _read_id(text: str) -> str:
    is_phrase = re.fullmatch(r"[a-z]{2,}(\s+[a-z0-9]+)+", text.strip())
    return make_word(text) if is_phrase else make_number(text)
