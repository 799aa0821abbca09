"""What an act's own type, status and end date say of its force."""

import re
from functools import lru_cache

from catalog.formats.text import words
from catalog.formats.urn_matching import is_bill

IN_FORCE, REPEALED, EXPIRED, PROPOSED = "in-force", "repealed", "expired", "proposed"
# Where several things are known of an act, the first of these stands. Empty is “no meaning”.
PRECEDENCE = (REPEALED, EXPIRED, IN_FORCE, PROPOSED, "")
# The relationships that end an act, and the force that each leaves it with.
ENDINGS = {"revoga": REPEALED, "declara.inconstitucional": EXPIRED}

_PROPOSAL = re.compile(
    r"(?:projeto|anteprojeto|proposta|substitutivo|subemenda|redacao\.final|emenda"
    r"(?!\.(?:constituc|constituic|lei\.organica|regiment|revisao)))\b"
    r"|medida\.provisoria;|(?:pl|plc|plp|pls|pec|pdl)\Z"
)
_NO_ACT = re.compile(
    r"(?:acordao|sentenca|sumula|enunciado|decisao(?!\.normativa)|orientacao\.jurisprudencial"
    r"|precedente|processo|peticao|recurso|voto|parecer|relatorio|nota|oficio|mensagem|veto"
    r"|documento|ata|pauta|publicacao\.oficial|diario|livro|capitulo|artigo|revista|folheto)\b"
)

_ENDED = (
    r"revog|ab ?rog|repeal|revok|(?:tornad[ao] )?sem efeito|insubsistente|cancelad|anulad"
    r"|substituid"
)
_DENIAL = r"\b(?:nao|sem|not?|nenhuma)(?: (?!vig|em\b|efe|efi|in\b)\w+){0,3}"
_PART = r"\b(?:parcia|parte|part(?:ly|ial)|dispositiv|art\b|arts\b|artigo|paragrafo|inciso|alinea)"
# The first that matches the folded words stands.
_WORDINGS = [
    (re.compile(pattern), force)
    for pattern, force in (
        (rf"{_DENIAL} re(?:vo[gk]|peal)", IN_FORCE),
        (r"\b(?:a ser|em processo|possivel\w*|pendente|aguardando|proposta)\b.*revog", None),
        # `Revogada pelo art. 3º da Lei 5` cites a part of the other act.
        (rf"^(?:(?! p(?:or|el[ao]s?) | by ).)*(?:{_PART}|\bderrog)", IN_FORCE),
        (r"^(?:em vigor|vigente|alterad|repristin|revigorad)(?!.* (?:ate\b|e revogad))", IN_FORCE),
        (r"^revogador", IN_FORCE),
        (rf"\b(?:{_ENDED})", REPEALED),
        (
            r"\b(?:nao (?:\w+ ){0,2}(?:vig|em vigor|recepcionad)|sem (?:vig|efic|valid)|fora de vig"
            r"|not in force|perd\w+ (?:\w+ )?(?:efic|vig)|encerrad|expir|exaur|esgotad|caduc|vencid"
            r"|extint|inativ|inconstitucional|rejeitad|convertid|suspens|sustad)",
            EXPIRED,
        ),
        (r"\b(?:em tramitacao|tramitando|minuta|proposed)", PROPOSED),
        (
            r"\b(?:vigor|vigente|vigencia|in force|ativ[ao]|active|valid[ao]?|alterad[ao]|amended"
            r"|atualizad[ao]|consolidad[ao]|compilad[ao]|regulamentad[ao]|retificad[ao]"
            r"|(?:re)?publicad[ao]|sancionad[ao]|promulgad[ao])\b(?! ate)",
            IN_FORCE,
        ),
    )
]


@lru_cache(maxsize=1024)
def force_of_type(act_type: str) -> str:
    """Return the force that documents of a type start with; empty for those that have none."""
    if is_bill(act_type) or _PROPOSAL.match(act_type):
        return PROPOSED
    return "" if _NO_ACT.match(act_type) else IN_FORCE


@lru_cache(maxsize=1024)
def read_status(wording: str) -> str | None:
    """Return the force that a status such as `Revogada parcialmente` means; None if unknown."""
    text = " ".join(words(wording[:300]))
    return next((force for pattern, force in _WORDINGS if pattern.search(text)), None)


def has_passed(end_date: str, today: str) -> bool:
    """Tell whether a last day in force is over. A year or a month lasts to its end."""
    return bool(end_date) and end_date < today[: len(end_date)]


def own_force(act_type: str, status: str, end_date: str, today: str) -> str:
    """Return an act's force, leaving aside what other acts do to it."""
    if (force := force_of_type(act_type)) != IN_FORCE:
        return force
    force = (status and read_status(status)) or IN_FORCE
    return EXPIRED if force == IN_FORCE and has_passed(end_date, today) else force
