"""PAPuQ's title, `Title: Subtitle (volume) #number`, and the ways that others write one."""

import re
from typing import NamedTuple

from catalog.comics.formats.names import without_full_stop
from catalog.comics.formats.record import ComicRecord
from catalog.formats.text import collapse, match_key

_VOLUME_WORD = r"(?:v|vol|volume|tomo)\.? ?"
_VOLUME = re.compile(
    rf"(?:[,.:]| [-–])? (?:\({_VOLUME_WORD}(\d{{1,4}})\)|{_VOLUME_WORD}(\d{{1,4}}))$", re.IGNORECASE
)
_BARE_VOLUME = re.compile(r" \((\d{1,4}[A-Za-z]?|[IVX]{1,5})\)$")
_NUMBER = re.compile(
    r",? ?# ?(-?[\d½¼¾]\S*|\S+$)"
    r"|(?:,| [-–])? (?:n\.? ?[º°]\.?|(?:n|(?-i:no)|(?<=, )no|nr|n[uú]m)\.|n[uú]mero) ?(-?[\d½]\S*)",
    re.IGNORECASE,
)
_AFTER_COMMA = re.compile(r", (\d{1,3})$")
_VOLUME_THEN_MORE = re.compile(
    r"(.+? (?:vol|volume)\.? ?\d{1,4})(?:(?::| [-–]|\.) (.+)| ((?:HC|TP)\b.*))", re.IGNORECASE
)
_IN_SERIES = re.compile(r"(.+?) \(((?:[^()#]|\([^()#]*\))+?)(,?) #([^\s();,]+)(?:[;,] [^()]*)?\)")
_PAPUQ = re.compile(r"(.+?)(?:: (.+?))??(?: \(([^()]{0,11}\d\w?|[IVX]{1,5})\))?(?: #(\S.*))?")


class TitleParts(NamedTuple):
    title: str
    subtitle: str = ""
    volume: str = ""
    number: str = ""
    # Words after the number, such as a variant's name.
    rest: str = ""


def full_title(record: ComicRecord) -> str:
    """Write `Title: Subtitle (volume) #number`."""
    subtitle = f": {record.subtitle}" if record.subtitle else ""
    volume = f" ({record.volume})" if record.volume else ""
    return record.title + subtitle + volume + (f" #{record.number}" if record.number else "")


def read_papuq_title(text: str) -> TitleParts:
    """Divide what `full_title` writes into its parts."""
    found = _PAPUQ.fullmatch(collapse(text))
    return TitleParts(*found.groups("")) if found else TitleParts("")


def _take_volume(text: str) -> tuple[str, str]:
    found = _VOLUME.search(text) or _BARE_VOLUME.search(text)
    if found and found.start():
        return text[: found.start()], found[found.lastindex or 0]
    return text, ""


def read_title(text: str, numbered: bool = False) -> TitleParts:
    """Take the volume and number out of `Batman, 12, v.3`, `Batman v3 #12` and their like.

    A bare number is left alone (`Homem-Aranha 2099`). With `numbered`, the number is known already
    and none is looked for.
    """
    text, subtitle, number, rest = collapse(text), "", "", ""
    if "#" not in text and (found := _VOLUME_THEN_MORE.fullmatch(text)):
        text, subtitle, rest = found.groups("")
    text, volume = _take_volume(text)
    if not numbered and (found := _NUMBER.search(text) or _AFTER_COMMA.search(text)):
        written, after = found[found.lastindex or 0], text[found.end() :].strip()
        if found.start():
            text, number = text[: found.start()], written.rstrip(":,")
            if written.endswith(":") or after.startswith(("- ", "– ")):
                subtitle = after.removeprefix("- ").removeprefix("– ")
            else:
                rest = after
    if not volume:
        text, volume = _take_volume(text)
    title, _, more = text.partition(" : ")
    return TitleParts(title, ": ".join(filter(None, (more, subtitle))), volume, number, rest)


def take_series(text: str) -> tuple[str, TitleParts | None]:
    """Divide Goodreads' `The Marsh (Night Heron, #3)` into a title and its place in a series."""
    found = _IN_SERIES.fullmatch(collapse(text)) if text.endswith(")") else None
    if not found:
        return text, None
    title, series, comma, number = found.groups()
    # `Thor (reprints #1-6)` and `Thor (Vol. 2, #12)` name no series.
    is_series = comma or match_key(series) in match_key(title)
    if not is_series or re.fullmatch(rf"{_VOLUME_WORD}\d+|\d+", series, re.IGNORECASE):
        return text, None
    return title, read_title(series, numbered=True)._replace(number=number)


def without_isbd(text: str) -> str:
    """Remove the punctuation that cataloguers put between a record's parts."""
    text = re.sub(r"(?:\s+[-–—]+|\s*[/:;=,])+\s*$", "", collapse(text))
    text = without_full_stop(text).rstrip()
    # Brackets mark what the cataloguer supplied, and may open in one subfield and close in another.
    if text.count("[") != text.count("]") or re.fullmatch(r"\[(?!s\. ?n)[^\[\]]*\]", text):
        text = text.replace("[", "").replace("]", "")
    return text.strip()
