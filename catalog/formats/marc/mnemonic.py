"""MARC as text: MARCMaker (.mrk), and the tagged display that catalogs show on screen."""

import re
import unicodedata
from collections.abc import Iterable, Iterator

from catalog.formats.marc.charsets import from_marc8
from catalog.formats.marc.record import Field, MarcRecord, read_field
from catalog.formats.problems import InputError

_LINE = re.compile(r"(=?)(LDR|\d{3})[ \t](.*)")
_TITLE_LINE = re.compile(r"^=?245[ \t]+[\d_#\\ ]{2,4}[$|]\w", re.MULTILINE)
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
    return bool(re.match(r"\s*=(?:LDR|00\d)  ", text) or _TITLE_LINE.search(text))


def split_records(lines: Iterable[str]) -> Iterator[str]:
    """A blank line or a leader starts the next record."""
    record: list[str] = []
    for each in lines:
        line = each.rstrip("\r\n\x1a").lstrip("\ufeff")
        if record and (not line.strip() or line.lstrip("=").startswith("LDR")):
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
    """MarcEdit also writes whole letters, such as `{eacute}`."""
    name = found[1]
    if name[1:] in _ACCENTS:
        return unicodedata.normalize("NFC", name[0] + _ACCENTS[name[1:]])
    return _PLAIN.get(name, found[0])


def _expanded(text: str) -> str:
    return _MNEMONIC.sub(_named, _RUN.sub(_marc8_run, text)) if "{" in text else text


def _field(tag: str, text: str, is_maker: bool) -> Field:
    if tag < "010":
        return Field(tag, data=_expanded(text.replace("\\", " ")))
    delimiter = "$" if is_maker or "|" not in text[:5] else "|"
    field = read_field(tag, text, delimiter)
    subfields = tuple((code, _expanded(value)) for code, value in field.subfields)
    return Field(tag, re.sub(r"[\\_#]", " ", field.indicators), subfields)


def read_mnemonic(text: str) -> MarcRecord:
    """Raises InputError."""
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
    leader = next((value for tag, value in lines if tag == "LDR"), "")
    fields = [_field(tag, value, is_maker) for tag, value in lines if tag != "LDR"]
    return MarcRecord(leader.replace("\\", " "), fields)
