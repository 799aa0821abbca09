"""Recognises the lines around an act's provisions: epígrafe, preamble, dateline, annex heading."""

import re

from catalog.formats.dates import MONTH_NUMBERS, exists
from catalog.formats.text import fold

_TYPES = (
    r"lei|decreto|resolu[çc][ãa]o|portaria|emenda|medida provis[óo]ria|(?:ante)?projeto|proposta"
    r"|instru[çc][ãa]o|ato|delibera[çc][ãa]o|provimento|ordem de servi[çc]o|circular|aut[óo]grafo"
    r"|substitutivo|recomenda[çc][ãa]o|orienta[çc][ãa]o|conv[êe]nio|edital|despacho|indica[çc][ãa]o"
    r"|l e i|d e c r e t o"
)
EPIGRAFE = re.compile(
    rf"(?i)(?:{_TYPES})(?:[ /-]{{1,3}}[^\W\d]{{1,20}}\.?){{0,7}}?[ ,]{{0,2}}"
    r"(?:n[.º°o ]{1,4}[ ,_]*(?:de )?|n[úu]mero |de )?\d"
    r"|(?:constitui[çc][ãa]o|lei org[âa]nica|regimento interno)(?: d[aoe] | (?:fed|est|mun)|\.?$)"
)
EMENTA = re.compile(
    r"(?i)[\"“(]?(?:(?:ementa|s[úu]mula|assunto) ?[-–:]|(?:disp[õo]e|altera|institui|autoriza|cria"
    r"|estabelece|regulamenta|regula|concede|denomina|declara|abre|aprova|revoga|acrescenta|fixa"
    r"|d[áa] (?:nova|denomina)|estima|modifica|pro[íi]be|torna|inclui|determina|define|considera"
    r"|prorroga|obriga|reconhece|disciplina|ratifica|nomeia|susta|promulga [oa]|decreta \w+)\b)"
)
PREAMBLE = re.compile(
    r"(?i)(?:[oa]s? (?:vice-)?(?:president|prefeit|governador|congresso|c[âa]mara|mesa|assembl"
    r"|senado|ministr|secret[áa]ri|povo|conselho|diretor|reitor|plen[áa]rio|tribunal)"
    r"|fa[çc]o saber|considerando\b|n[óo]s, |pre[âa]mbulo$)"
)
ENACTS = re.compile(
    r"(?i)fa[çcz]o? saber|n?o uso d[ae]s? |usando d[ae]|\b(?:sanciono|promulgo)\b"
    r"|\b(?:decreta|resolve|promulga)m?(?: ?:|$| [ae] )"
)
FINAL_CLAUSE = re.compile(
    r"(?i)(?:est[ae]|[ao] presente) [\w -]{3,25} entra|revogam-se|ficam revogadas as disp"
)
ANNEX = re.compile(
    r"(?:ANEXOS?|Anexo|A N E X O|AP[ÊE]NDICE)(?:$| ?[-–:]"
    r"| (?:N[.º°]{1,2} ?)?(?:[IVXL]{1,7}|\d{1,3}|[A-Z]|[ÚU]NICO|[ÚúUu]nico)(?:-[A-Z])?(?![\w,])"
    r"(?! d[aeo]s? [a-z]| dest[ae]| [a-z]{4})| (?=(?:[ÀA]O?|D[AO]|à|ao) ))"
)
# What names a text that an act approves.
APPROVED = re.compile(
    r"(?i:regulamento|regimento|estatuto|c[óo]digo|consolida[çc][ãa]o|plano|normas?"
    r"|(?:atos? )?(?:das )?disposi[çc][õo]es)\b"
)
OFFICE = re.compile(
    r"(?i)[-( ]*(?:\d[º°ªo]? ?)?(?:vice[- ])?"
    r"(?:prefeit[oa]|president[ea]|governador|secret[áa]ri[oa]|ministr[oa]|vereador|chefe d)"
)
_SEAT = (
    r"gabinete d|sala d[ae]s? (?:sess|reuni|comiss)|pal[áa]cio|pa[çc]o (?:mun|d)"
    r"|plen[áa]rio|prefeitura (?:mun|d)|mesa d|c[âa]mara (?:mun|d)|senado federal"
    r"|secretaria d[ae] c[âa]mara"
)
SEAT = re.compile(f"(?i){_SEAT}")
ORDER_TO_PUBLISH = re.compile(r"(?i)(?:registre|publique|cumpra)-se|mando,? portanto")
# What a publisher or an author adds after the signatures.
AFTERWORD = re.compile(
    r"(?i)\*|justifica(?:tiva|[çc][ãa]o):?$|exposi[çc][ãa]o de motivos"
    r"|est[ea] (?:texto|conte[úu]do) n[ãa]o substitui|(?:re)?publicad[oa] (?:n[oa]|em|por)"
    r"|data d[ae] publica|autor(?:ia|a|es)? ?:|visualizar ato|conte[úu]do obsoleto"
    r"|download|nota ?:|obs\b"
)
_DATE = re.compile(
    r"(?i)(?<![\d/.])(?P<day>\d{1,2})\.?[º°o]?(?:(?: \([^()]{2,20}\))?(?: dias?)?(?: do m[êe]s)?"
    r"(?: ?de ?| )(?P<name>[a-zç]{3,9}|\d\d(?= de ))\.?,?(?: do ano)?"
    r"(?: ?de ?| )|[/.-](?P<month>\d\d?)[/.-])"
    r"(?P<year>[12]\.?\d{3})(?!\d)"
)
_YEAR = re.compile(r"[12]\.?\d{3}")
_AFTER_DATE = re.compile(r"(?i)[ .]*$|[ ,;.(–-]{1,4}(?:\d{1,3} ?\.?[º°o]|ano \d)")
_BEFORE_DATE = re.compile(r"(?i)[ ,.–-]*(?:\b(?:em|aos?|no dia)\b[ ,:]*)?$")
_SENTENCE = re.compile(
    r"(?i)\b(?:de|até|desde|partir|dia|e|a)[ ]$|(?<! em):|;|\b(?:publicad|nascid)"
)


def date_in(text: str) -> str:
    """Return the first full date in a short text, in ISO form, or an empty string."""
    found = _DATE.search(text)
    return _iso(found) if found else ""


def _iso(found: re.Match[str]) -> str:
    written = found["month"] or found["name"]
    month = int(written) if written.isdecimal() else MONTH_NUMBERS.get(fold(written), 0)
    year, day = int(found["year"].replace(".", "")), int(found["day"])
    return f"{year}-{month:02}-{day:02}" if month and day and exists(year, month, day) else ""


def read_dateline(text: str) -> tuple[str, str] | None:
    """Return the place and date of `Brasília, 14 de agosto de 2018`; None for any other line."""
    if not 12 < len(text) < 400 or not text[0].isupper() or not _YEAR.search(text):
        return None
    if not (found := _DATE.search(text)):
        return None
    before = text[: found.start()]
    if not SEAT.match(text):
        if not _AFTER_DATE.match(text, found.end()) or not 2 < len(before) < 160:
            return None
        if _SENTENCE.search(before) or EPIGRAFE.match(text) or AFTERWORD.match(text):
            return None
        if len(re.findall(r"\b[a-zà-ú]{4}", before)) > 2:
            return None
    end = _BEFORE_DATE.search(before, max(len(before) - 14, 0))
    return before[: end.start()] if end else before, _iso(found)
