"""Reads MARC as text: MARCMaker (.mrk), and the tagged display that catalogs show on screen.

pymarc's MARCMakerReader takes no displays or wrapped lines, and leaves mnemonics such as `{acute}`
undecoded.
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator

from catalog.formats.marc.charsets import from_marc8
from catalog.formats.marc.record import Field, MarcRecord, read_field
from catalog.formats.problems import InputError

_LINE = re.compile(r"(=?)(LDR|LEADER|\d{3})[ \t](.*)")
_LEADERS = ("LDR", "LEADER")
_TITLE_LINE = re.compile(r"^=?245[ \t]+[\d_#\\ ]{2,4}[$|‡ǂ]\w", re.MULTILINE)
# Some catalogs show no code before a field's first subfield, and nothing for a blank indicator.
_BARE_TITLE_LINE = re.compile(r"^245[ \t]+[01]\d[ \t]+\S", re.MULTILINE)
_OTHER_LINE = re.compile(r"^(?:LEADER|LDR|008)[ \t]+\d{5}|^(?:26[04]|300)[ \t].*[|‡ǂ][bc]", re.M)
_INDICATORS = re.compile(r"([\d_#\\ ]{2}|[\d_#\\]|)(?:[ \t]+|(?=[$|‡ǂ]\w))")
_NO_INDICATORS = ("010", "020", "040", "250", "260", "300", "500", "540")
_ONLY_SECOND = ("264", "440", "650", "651", "655")
_MNEMONIC = re.compile(r"\{(\w+)\}")
_PLAIN = {"dollar": "$", "lcub": "{", "rcub": "}", "bsol": "\\"}
# Name, and its byte in MARC-8.
_WORDS = """
    Lstrok A1 Ostrok A2 Dstrok A3 THORN A4 AElig A5 OElig A6 softsign A7 middot A8 flat A9 reg AA
    plusmn AB Ohorn AC Uhorn AD mlrhring AE mllhring B0 lstrok B1 ostrok B2 dstrok B3 thorn B4
    aelig B5 oelig B6 hardsign B7 inodot B8 pound B9 eth BA ohorn BC uhorn BD deg C0 scriptl C1
    phono C2 copy C3 sharp C4 iquest C5 iexcl C6 hooka E0 grave E1 acute E2 circ E3 tilde E4
    macr E5 breve E6 dot E7 uml E8 caron E9 ring EA llig EB rlig EC rcommaa ED dblac EE candra EF
    cedil F0 ogon F1 dotb F2 dbldotb F3 ringb F4 dblunder F5 under F6 commab F7 rcedil F8
    breveb F9 ldbltil FA rdbltil FB commaa FE
""".split()  # noqa: SIM905
_BYTES = {name: int(byte, 16) for name, byte in zip(_WORDS[::2], _WORDS[1::2], strict=True)}
_ACCENTS = {"acute": "\u0301", "grave": "\u0300", "circ": "\u0302", "tilde": "\u0303"}
_ACCENTS |= {"uml": "\u0308", "cedil": "\u0327", "ring": "\u030a", "caron": "\u030c"}
_RUN = re.compile(rf"(?:\{{(?:{'|'.join(_BYTES)}|[A-F][0-9A-F])\}})+([A-Za-z]?)")


def is_mnemonic(text: str) -> bool:
    """Tell whether a text looks like MARCMaker or a tagged display."""
    is_bare = _BARE_TITLE_LINE.search(text) and _OTHER_LINE.search(text)
    return bool(re.match(r"\s*=(?:LDR|00\d)  ", text) or _TITLE_LINE.search(text) or is_bare)


def split_records(lines: Iterable[str]) -> Iterator[str]:
    """Yield the text of each record. A blank line or a leader starts the next."""
    record: list[str] = []
    for each in lines:
        line = each.rstrip("\r\n\x1a").lstrip("\ufeff")
        line = "" if line.startswith("```") else line
        if record and (not line.strip() or line.lstrip("=").startswith(_LEADERS)):
            yield "\n".join(record)
            record = []
        if line.strip():
            record.append(line)
    if record:
        yield "\n".join(record)


def _marc8_run(found: re.Match[str]) -> str:
    codes = bytes(_BYTES.get(name) or int(name, 16) for name in _MNEMONIC.findall(found[0]))
    return from_marc8(codes + found[1].encode())


def _named(found: re.Match[str]) -> str:
    """Expand a named mnemonic. MarcEdit also writes whole letters, such as `{eacute}`."""
    name = found[1]
    if name[1:] in _ACCENTS:
        return unicodedata.normalize("NFC", name[0] + _ACCENTS[name[1:]])
    return _PLAIN.get(name, found[0])


def _expanded(text: str) -> str:
    return _MNEMONIC.sub(_named, _RUN.sub(_marc8_run, text)) if "{" in text else text


def _in_full(tag: str, text: str, delimiter: str) -> str:
    """Give a displayed field two indicators, and a code before its first subfield."""
    found = _INDICATORS.match(text)
    # In `300 48 p.`, the number is no indicator.
    if not found or (tag in _NO_INDICATORS and found[1].strip().isdigit()):
        indicators, rest = "", text
    else:
        indicators, rest = found[1], text[found.end() :]
    indicators = indicators.rjust(2) if tag in _ONLY_SECOND else indicators.ljust(2)
    return indicators + (rest if rest.startswith(delimiter) else f"{delimiter}a{rest}")


def _delimiter(text: str) -> str:
    """Detect a display's subfield mark. Where it has its own, a dollar sign is a price."""
    if re.search(r"^245[ \t]+[\d_#\\ ]{2,4}\$", text, re.MULTILINE):
        return "$"
    return next((mark for mark in "‡ǂ|$" if re.search(rf"\{mark}[a-z]", text)), "|")


def _field(tag: str, text: str, delimiter: str, is_maker: bool) -> Field:
    if tag < "010":
        # A display may line its values up after the indicators' place.
        text = text if is_maker else re.sub(r"^\s+(?=\d{6})", "", text)
        return Field(tag, data=_expanded(text.replace("\\", " ")))
    field = read_field(tag, text if is_maker else _in_full(tag, text, delimiter), delimiter)
    subfields = tuple((code, _expanded(value)) for code, value in field.subfields)
    return Field(tag, re.sub(r"[\\_#]", " ", field.indicators), subfields)


def read_mnemonic(text: str) -> MarcRecord:
    """Parse one record's text. Raises InputError at a line that has no tag."""
    is_maker = text.startswith("=")
    lines: list[list[str]] = []
    for line in text.split("\n"):
        found = _LINE.fullmatch(line)
        if found and bool(found[1]) == is_maker:
            lines.append([found[2], found[3].removeprefix(" ") if is_maker else found[3]])
        elif lines and not line.startswith("="):
            lines[-1][1] += f" {line.strip()}"
        elif not (lines and re.match(r"=[A-Z]{3} ", line)):
            raise InputError(
                "marc-damaged", "“{line}” does not start with a MARC tag.", line=line[:60]
            )
    leader = next((value for tag, value in lines if tag in _LEADERS), "")
    delimiter = "$" if is_maker else _delimiter(text)
    fields = [
        _field(tag, value, delimiter, is_maker) for tag, value in lines if tag not in _LEADERS
    ]
    return MarcRecord(leader.replace("\\", " "), fields)
