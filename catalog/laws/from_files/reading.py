"""Reads what an act's file says of itself. No Django: the reading process runs this."""

import re
from pathlib import Path
from typing import NamedTuple

from catalog.formats.acts.landmarks import EPIGRAFE, PREAMBLE
from catalog.formats.acts.lexml_reading import is_lexml
from catalog.formats.acts.model import Act, block_lines
from catalog.formats.acts.reading import read_act
from catalog.formats.decoding import decode
from catalog.formats.documents.signatures import DOCX, HTML, ODT, PDF, PLAIN, RTF, XML, sniff
from catalog.formats.probe import Probe
from catalog.laws.text.packing import Packed, count_articles, pack

READ_AT_IMPORT = (HTML, XML, DOCX, ODT, RTF, PDF, PLAIN)
# Lines above the epígrafe: more than these are no letterhead.
_LONGEST_LETTERHEAD = 12
_FEWEST_IN_AN_INDEX = 3
_LONGEST_ERROR_PAGE = 2000
# Of a page that has only an epígrafe, an ementa and a link.
_LONGEST_STUB = 2000
_ERROR = re.compile(
    r"(?i)\b(?:erro?r?|http) ?:? ?[45]\d\d\b|^[45]\d\d\b|not found|forbidden|access denied"
    r"|bad gateway|server error|unavailable|n[ãa]o (?:foi )?encontrad[oa]|acesso negado"
    r"|indispon[íi]vel|sess[ãa]o expir|captcha|just a moment",
    re.MULTILINE,
)
# The headings of papers that speak of an act.
_OTHER_PAPER = re.compile(
    r"(?i)(?:parecer|of[íi]cio|ata d[ae]|mensagem n|certid[ãa]o|sum[áa]rio)\b"
)
_FIRST_ARTICLE = re.compile(
    r"(?im)(?:^|>)(?:\s|&nbsp;){0,40}art(?:igo|\.)?(?:\s|&nbsp;){0,3}1(?!\d)"
)
_URN = re.compile(r"<(?:\w+:)?Identificacao\s[^>]*?URN=[\"'](urn:lex:[^\"'@!~]+)")


class Front(NamedTuple):
    """The parts of a file that say which act it is."""

    epigrafe: str = ""
    ementa: str = ""
    # The letterhead, the start of the preamble and the closing's place, one a line.
    issuer: str = ""
    has_preamble: bool = False
    closing_date: str = ""
    has_articles: bool = False
    # False for a line far down, or in an opinion: it may only cite an act.
    is_heading: bool = False
    # A list of acts, or a site's error page.
    is_stray_page: bool = False
    # That a LexML document gives itself.
    urn: str = ""


def is_act(probe: Probe) -> bool:
    """Tell an act's text from a list of acts, or a LexML record."""
    media_type = sniff(probe.head[:8192])
    if probe.xml_root == "LexML":
        return is_lexml(probe.head) and "Metadado" in probe.text
    if media_type == PLAIN:
        lines = [line.strip() for line in probe.text[:4000].splitlines() if line.strip()]
        is_headed = any(EPIGRAFE.match(line) for line in lines[:_LONGEST_LETTERHEAD])
        starts_as_table = bool(lines) and len(re.findall(r"[\t;,|]\S", lines[0])) > 0
        is_text = probe.path.suffix.lower() in ("", ".txt", ".md") and not starts_as_table
        return is_text and (is_headed or len(lines) > 1) and bool(_FIRST_ARTICLE.search(probe.text))
    if media_type == HTML:
        return "<table" not in probe.text.lower() or bool(_FIRST_ARTICLE.search(probe.text))
    return media_type in (PDF, RTF) or "word/document.xml" in probe.zip_names


def read_file(path: Path, media_type: str, has_scans: bool) -> tuple[Front, Packed | None]:
    """Split a file. One with scans gives no split text to keep, since OCR will add to it."""
    data = path.read_bytes()
    act = read_act(data, media_type)
    found = _URN.search(decode(data[:8192])) if media_type == XML else None
    front = _front_of(act, media_type)._replace(urn=found[1] if found else "")
    return front, None if has_scans else pack(act)


def _front_of(act: Act, media_type: str) -> Front:
    above, below = list(block_lines(act.letterhead)), list(block_lines(act.preamble))
    has_articles = bool(count_articles(act))
    is_high = len(above) <= _LONGEST_LETTERHEAD or (has_articles and act.epigrafe[:3].isupper())
    start = next((n for n, line in enumerate(below[:10]) if PREAMBLE.match(line)), None)
    preamble = [] if start is None else [line[:300] for line in below[start : start + 3]]
    letterhead = [line for line in above[-_LONGEST_LETTERHEAD:] if len(line) < 100]
    # A booklet about an act starts with its name too.
    is_prose = not (has_articles or preamble) and sum(map(len, below)) > _LONGEST_STUB
    is_about = is_prose and not act.epigrafe[:3].isupper()
    return Front(
        "" if is_about else act.epigrafe,
        "" if is_about else act.ementa,
        "\n".join([*preamble, act.closing.place, *letterhead]),
        bool(preamble),
        act.closing.date,
        has_articles,
        is_high and not any(map(_OTHER_PAPER.match, above[:_LONGEST_LETTERHEAD])),
        not (has_articles or preamble) and _is_stray(act, above + below, media_type),
    )


def _is_stray(act: Act, lines: list[str], media_type: str) -> bool:
    lines = [*lines, act.epigrafe, act.ementa, *(note.text for note in act.notes)]
    names = (
        found[0] + line[found.end() :][:6] for line in lines if (found := EPIGRAFE.match(line))
    )
    if len({re.sub(r"\D", "", name) for name in names}) >= _FEWEST_IN_AN_INDEX:
        return True
    text = "\n".join(lines)
    is_short_page = media_type == HTML and not act.epigrafe and len(text) < _LONGEST_ERROR_PAGE
    return is_short_page and bool(_ERROR.search(text) or not text.strip())
