"""Reads the label that starts a provision: `Art. 5º-A.`, `§ 2º`, `IV -`, `b)`, `CAPÍTULO II`."""

import re
from typing import NamedTuple

from catalog.formats.acts.model import ALINEA, ARTICLE, INCISO, ITEM, PARAGRAPH, PENALTY
from catalog.formats.citations.provisions import from_roman
from catalog.formats.text import fold

SOLE = "1u"
_ORDINALS = "primeir segund terceir quart quint sext setim oitav non decim"
_NUMBER_WORDS = {stem: str(number) for number, stem in enumerate(_ORDINALS.split(), 1)}
_NUMBER_WORDS |= {"unic": SOLE, "prelimina": "0", "gera": "1", "especia": "2"}
_WORD = rf"(?i:(?:{_ORDINALS.replace(' ', '|')}|sétim|décim|[úu]nic)[oa])\b"
_ROMAN = r"(?=[IVXLC])C{0,3}(?:XC|XL|L?X{0,3})(?:IX|IV|V?I{0,3})(?<=[IVXLC])"
_MISREAD_ROMAN = "[IVXlH|]{1,6}"
_DASH = "[-–—‑−]"
# OCR takes 1 for l or I, and 0 for O. Markup may put a space between digits.
_DIGITS = r"\d\.\d{3}(?!\d)|\d\d? \d(?=\. )|\d{1,4}(?!\d)(?:O(?=[ .]))?|[lI](?:\d{1,2}|(?=[º°]))"
_ORDINAL_SIGN = r"(?: ?\.? ?[º°ª˚⁰ᵒ]|\.?o(?![a-zà-ú])| o(?= [A-ZÀ-Ú(.]|-[A-Z]|$))?"
_NUMBER = rf"(?:(?P<digits>{_DIGITS}){_ORDINAL_SIGN}|(?P<word>{_WORD})|(?P<roman>{_ROMAN})\b)"
_LETTERS = (
    rf"(?P<letters>(?:[. ]?{_DASH}[A-Z]{{1,2}}(?![\w/])){{1,3}}"
    rf"| ?{_DASH}? ?[A-Z](?=\.(?!\w)| {_DASH} |$)| ?{_DASH} [BCDF-NP-Z](?= [A-ZÀ-Ú]))?"
)
# A full stop belongs to the label, unless it starts a row of dots.
_END = rf"(?:\.(?!\.)|\.(?=\.{{5}}))?(?: ?(?:{_DASH}+|[:)]|\.(?= )))?"
_ARTICLE = re.compile(rf"(?i:art(?:igo)?)(?: ?[.,:]| ?{_DASH})?º? ?{_NUMBER}{_LETTERS}{_END}")
_PARAGRAPH = re.compile(
    rf"(?:§\.?|(?i:par[áa]g(?:rafo|\.)|par\.)|[$S8&5](?= \d{{1,2}}[º°] [-–A-ZÀ-Ú])) ?"
    rf"{_NUMBER}{_LETTERS}{_END}"
)
_HEADING = re.compile(
    r"(?i:(?P<prt>parte)|(?P<liv>livro)|(?P<tit>t[íi]tulo)|(?P<stt>sub-?t[íi]tulo)"
    r"|(?P<cap>cap[íi]tulo|cap\.)|(?P<sec>se(?:c?[çc]|ss)[ãa]o)|(?P<sub>sub[- ]?sec?[çc][ãa]o)) ?"
    rf"(?:(?P<roman>{_ROMAN}|{_MISREAD_ROMAN})(?![\w|])|(?P<digits>\d{{1,3}})(?![\d/]|\.\d)[º°ª]?"
    rf"|(?P<word>{_WORD}|(?i:geral|especial|preliminar)\b))"
    rf"(?P<letters>(?:{_DASH}[A-Z]\b){{1,3}})?{_END}"
)
_INCISO = re.compile(
    rf"(?:(?i:inciso) )?(?P<roman>{_ROMAN}|{_MISREAD_ROMAN})"
    rf"(?P<letters>-[A-Z](?= ?{_DASH}|\.| \())?"
    rf"(?:(?P<sign> ?{_DASH}+|\.? ?\)|\.(?!\w)(?: {_DASH})?)|(?= |$))"
)
_ALINEA = re.compile(
    r"(?:(?i:al[íi]nea) |\()?(?P<letter>[A-Za-z]|(?P<twice>[a-z])(?P=twice))(?P<letters>-[A-Z])?"
    rf"(?:(?P<sign> ?\.?\))(?: ?{_DASH})?| ?{_DASH}(?= )|\.(?= ))"
)
_ITEM = re.compile(
    rf"(?:(?i:item) )?(?P<digits>\d{{1,3}})[º°]?(?P<letters>-[A-Z](?=[.)]))?"
    rf"(?:\.?\)(?: ?{_DASH})?|\.? ?{_DASH}(?!\d|[A-Z][,;.]|[A-Z] e |$)|\.(?!\d)|–)"
)
_PENALTY = re.compile(rf"(?i:penas?) ?(?:{_DASH}|:)")
# What follows a mention of a provision, and never its label.
_MENTION = re.compile(r"[,;/%]|\d|(?:d[aoe]s?|dest[ae]|dess[ae]|e|ou|c/c|ao? §|a \d+º?|inc\w*)\b")
_MISREAD = str.maketrans("lIO", "110", ". ")
_STROKES = "IVXLClH|"
_WORDY_STARTS = ("ali", "alí", "ite")
_MISREAD_STROKES = str.maketrans({"l": "I", "|": "I", "H": "II"})


class Label(NamedTuple):
    sort: str
    # As in an id: `5`, `5-1` for 5-A, `1u` for a sole one.
    number: str
    written: str
    # The words after it.
    rest: str
    # It might be ordinary words, so it counts only where it continues a series.
    is_weak: bool = False
    # Another reading: `Art. 2º-A Câmara` may be article 2, and `C -` the third alínea.
    otherwise: "Label | None" = None

    @property
    def base(self) -> int:
        """Return the number without its letters."""
        return int(self.number.partition("-")[0].rstrip("u") or 0)


def read_label(text: str) -> Label | None:
    """Read the label at the start of a line whose spaces are collapsed."""
    first = text[:1]
    if first in "Aa" and (found := _ARTICLE.match(text)):
        return _numbered(ARTICLE, found)
    if first in "§Pp$S8&5" and (found := _PARAGRAPH.match(text)):
        return _numbered(PARAGRAPH, found)
    if first in "PLTSC" and (found := _HEADING.match(text)):
        return _heading(found)
    if first in "Pp" and (found := _PENALTY.match(text)):
        return _label(PENALTY, "", found)
    if text[:3].isalpha() and text[:3].lower() not in _WORDY_STARTS and first not in _STROKES:
        return None
    alinea = _alinea(found) if (found := _ALINEA.match(text)) else None
    if first in _STROKES and (found := _INCISO.match(text)) and not (alinea and first == "l"):
        is_weak = not found["sign"] or found["roman"] in "LCH|"
        number = f"{_roman(found)}{_suffix(found)}"
        return _label(INCISO, number, found, is_weak)._replace(otherwise=alinea)
    if found := _ITEM.match(text):
        return _label(ITEM, f"{int(found['digits'])}{_suffix(found)}", found, is_weak=True)
    return alinea


def _label(sort: str, number: str, found: re.Match[str], is_weak: bool = False) -> Label:
    return Label(sort, number, found[0].strip(), found.string[found.end() :].lstrip(), is_weak)


def _number(found: re.Match[str]) -> str:
    if digits := found["digits"]:
        return str(int(digits if digits.isdecimal() else digits.translate(_MISREAD)))
    if found["word"]:
        return _NUMBER_WORDS[fold(found["word"]).replace("ı", "i")[:-1]]
    return str(_roman(found))


def _roman(found: re.Match[str]) -> int:
    return from_roman(found["roman"].translate(_MISREAD_STROKES).lower())


def _suffix(found: re.Match[str]) -> str:
    """Return `-1` for `-A`. After Z come AA, AB and so on."""
    if not found["letters"]:
        return ""
    groups = re.findall("[A-Z]+", found["letters"])
    return "".join(f"-{(len(g) - 1) * 26 * (ord(g[0]) - 64) + ord(g[-1]) - 64}" for g in groups)


def _numbered(sort: str, found: re.Match[str]) -> Label | None:
    text, number = found.string, _number(found)
    label = _label(sort, number + ("" if number == SOLE else _suffix(found)), found)
    if label.written[-1] not in "-–—" and _MENTION.match(label.rest):
        is_sentence = label.written[-1] == "." or label.rest[0].isdigit()
        if not is_sentence or text[0].islower() or text[found.end()] != " ":
            return None
    if text.isupper() and label.written[-1] not in "-–—." and label.rest[:3] in ("DA ", "DO "):
        return None
    if text[0].islower() and label.written[-1] not in "-–—" and not label.rest[:1].isupper():
        return None
    letters = found["letters"]
    if letters and found.end() == found.end("letters") and label.rest[:1].isalpha():
        # The letters may be the sentence's first word.
        word = letters.lstrip(".-–—‑− ")
        if word in ("A", "O", "E", "AS", "OS", "AO", "NO", "NA", "EM", "SE"):
            start = found.end() - len(word)
            plain = Label(sort, number, text[:start], text[start:])
            return plain if label.rest[0].islower() else label._replace(otherwise=plain)
    return label


def _heading(found: re.Match[str]) -> Label | None:
    sort = next(name for name, words in found.groupdict().items() if words)
    label = _label(sort, _number(found) + _suffix(found), found)
    if label.rest.endswith(";") or (label.rest[:1].islower() and found[0][-1] not in "-–—"):
        return None
    is_sitting = found[sort][2] in "sS" and not found["roman"]
    return None if is_sitting or label.rest[:1] == "," or len(label.rest) > 400 else label


def _alinea(found: re.Match[str]) -> Label:
    letter = found["letter"]
    number = ord(letter[0].lower()) - 96 + 26 * (len(letter) - 1)
    is_weak = not found["sign"] or not letter.islower() or len(letter) > 1
    return _label(ALINEA, f"{number}{_suffix(found)}", found, is_weak)
