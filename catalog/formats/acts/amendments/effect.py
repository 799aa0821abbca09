"""Reads when an act takes effect, article by article, and works out the day."""

import calendar
import re
from collections.abc import Iterator
from datetime import date, timedelta
from typing import NamedTuple

import msgspec

from catalog.formats.acts.amendments.ids import article_of, overlap
from catalog.formats.acts.amendments.mentions import provisions_in
from catalog.formats.acts.model import ARTICLE, Act, Provision
from catalog.formats.citations.prose import Prose
from catalog.formats.dates import MONTH_NUMBERS, exists

PUBLICATION, SIGNING, STATED, DAYS, MONTHS = "publication", "signing", "stated", "days", "months"
# The first day of the nth month, or year, after that of publication.
NEXT_MONTH, NEXT_YEAR = "next-month", "next-year"
# What an act that says nothing waits: Decreto-Lei 4.657, art. 1º.
_DEFAULT_DAYS = 45

_ENTERS = re.compile(
    r"\b(?:entra\w* (?:em )?vig(?:or|encia)|(?:passa\w* a )?vigorar?a? (?:a partir|n?a data)"
    r"|tera vigencia|produz\w* (?:seus )?efeitos)"
)
_SUBJECT = re.compile(
    r"(?:^|[,.] )(?:est[ae]|[ao] presente|(?:a )?lei entra|o decreto entra)\b"
    r"|^(?:o disposto n)?os? art(?!.* d[ao] (?:lei|decreto|resolucao) )"
)
_REPEALS = re.compile(r"(?:,| e)? (?:ficando |sendo )?revog(?:(?!\best[ae] \w+ entra).)*")
_FINANCIAL = re.compile(r"(?:efeitos? (?:financeiro|retroativ)|retroag)[^;]*")
_BREAK = re.compile(
    r";|\b(?=exceto|salvo|com excecao|a excecao|ressalvad|excetuad)"
    r"|,? e,? (?=em \d|n[ao] (?:data|prazo|primeiro)|apos|a partir"
    r"|quanto|em relacao|os demais|\d+ \(?\w*\)? ?dias)"
)
_SAYS_SOMETHING = re.compile(r"\w \S+ \w")
_REST = re.compile(r"\b(?:demais|restantes?|outros)\b")
_LIMITED = re.compile(r"\b(?:exceto|salvo|excecao|ressalvad|excetuad|quanto a|em relacao|no que)")
_IN_PART = re.compile(r"na parte|no que|\bd[ao] (?:lei|decreto|resolucao) (?:\w+ )?n")
_NUMBERS = {
    "um": 1, "uma": 1, "dois": 2, "tres": 3, "quatro": 4, "cinco": 5, "seis": 6, "dez": 10,
    "doze": 12, "quinze": 15, "dezoito": 18, "vinte": 20, "trinta": 30, "quarenta": 40,
    "cinquenta": 50, "sessenta": 60, "noventa": 90, "cento": 100, "oitenta": 80, "trezentos": 300,
}  # fmt: skip
_ORDINALS = ["primeiro", "segundo", "terceiro", "quarto", "quinto", "sexto", "setimo"]
_NUMBER_WORD = "|".join(_NUMBERS)
_PERIOD = re.compile(
    rf"\b(?:(\d{{1,4}})|((?:{_NUMBER_WORD})(?: e (?:{_NUMBER_WORD}))*))"
    r"(?: ?\([^()]{1,60}\))? ?(dias?|mes|meses|anos?)\b(?! uteis)"
)
_DAY = re.compile(
    r"\b(\d{1,2}|primeiro) ?[ºo]?\.?(?: \(\w+\))?"
    r"(?: de ([a-z]+) (?:de|do ano de) |[/.](\d\d?)[/.])(\d\.?\d{3})\b"
)
_NEXT = re.compile(
    rf"(?:(?:primeiro|1º) dia d[oe]|1º de janeiro do|a partir do|\bno) "
    rf"(?:({'|'.join(_ORDINALS)}) |(\d{{1,2}})º (?:\(\w+\) )?)?"
    r"(mes|ano|exercicio)(?: financeiro| fiscal|-calendario)? (?:seguinte|subsequente)"
)
_AT_ONCE = re.compile(
    r"(?:data|dia|ato|partir|apos|com|\bna) (?:d[ae] |a )?(?:sua )?"
    r"(?:(publicacao)(?! d[oe] (?:ato|regulam))|assinatura|promulgacao|aprovacao|sancao|expedicao)"
    r"|(?:nesta|desta|presente) data"
)


class Term(NamedTuple):
    kind: str
    amount: int = 0
    # In ISO form.
    day: str = ""


class Effect(msgspec.Struct, omit_defaults=True):
    """When a change takes effect: on the latest of its terms. With none, that is not known."""

    terms: list[Term] = []
    # The act does not say, so the general rule applies.
    is_presumed: bool = False


class When(NamedTuple):
    day: date
    # True if only the year or month is known, or a signing date stands in for the publication's.
    is_approximate: bool = False


def day_of_effect(effect: Effect, signed: str, published: str = "") -> When | None:
    """Work out the day from an act's ISO dates, which may be partial; None if it has none."""
    try:
        days = [_day(term, signed, published) for term in effect.terms or [Term(PUBLICATION)]]
    except (ValueError, OverflowError):
        return None
    day, is_approximate = max(days)
    return When(day, is_approximate or effect.is_presumed or not effect.terms)


def _day(term: Term, signed: str, published: str) -> When:
    if term.kind == STATED:
        return When(date.fromisoformat(term.day))
    wanted, other = (signed, published) if term.kind == SIGNING else (published, signed)
    known = other if other.startswith(wanted) else wanted
    year, month, day = (*map(int, known.split("-")), 1, 1)[:3]
    is_approximate = len(wanted) < len("2000-01-01")
    if term.kind == NEXT_YEAR:
        return When(date(year + term.amount, 1, 1), not wanted)
    if term.kind in (MONTHS, NEXT_MONTH):
        year, month = divmod(year * 12 + month - 1 + term.amount, 12)
        month += 1
        day = min(day, calendar.monthrange(year, month)[1]) if term.kind == MONTHS else 1
        return When(date(year, month, day), is_approximate)
    return When(date(year, month, day) + timedelta(term.amount), is_approximate)


class Commencement:
    """What an act says of its own entry into force."""

    def __init__(self, act: Act) -> None:
        self._general: Effect | None = None
        self._is_unclear = False
        self._headings = {x.id: x.parent for x in act.provisions if x.sort == ARTICLE and x.parent}
        # The fragments that a clause names, and whether they may be the amended act's.
        self._special: list[tuple[list[str], bool, Effect]] = []
        clauses = list(_clauses(act.provisions))
        # A quote that is never closed swallows the act's own last articles.
        quoted = [x for each in act.provisions for quote in each.quotes for x in quote.provisions]
        self.swallowed = [] if clauses else [x for x in quoted if any(_clauses([x]))][-1:]
        for clause in clauses or _clauses(self.swallowed):
            self._read(clause)

    def of(self, source: str, provision: str) -> Effect:
        """Return the effect of what the act's provision `source` does to another's `provision`."""
        for fragments, is_partial, effect in self._special:
            names = [source, self._headings.get(article_of(source), ""), provision * is_partial]
            if any(overlap(each, name) for each in fragments for name in names if name):
                return Effect() if is_partial else effect
        if self._is_unclear:
            return Effect()
        return self._general or Effect([Term(DAYS, _DEFAULT_DAYS)], is_presumed=True)

    def _read(self, clause: str) -> None:
        terms = _terms(clause)
        fragments = [each.fragment for each in provisions_in(Prose(clause)) if each.fragment]
        general = self._general.terms if self._general else []
        if fragments and not _REST.search(clause):
            # Effects may be put off, but start no sooner than the act.
            terms = general + terms if terms and "efeitos" in clause else terms
            self._special.append((fragments, bool(_IN_PART.search(clause)), Effect(terms)))
        elif _LIMITED.search(clause) and not _REST.search(clause):
            self._is_unclear = True
        elif terms or self._general is None:
            self._general = Effect(general + terms)


def _clauses(provisions: list[Provision]) -> Iterator[str]:
    """Yield the folded clauses that say when the act, or some of it, takes effect."""
    opener = ""
    leads: dict[str, str] = {}
    for each in provisions:
        is_entry = bool(opener) and each.id.startswith(f"{opener}_")
        if each.quotes or not (is_entry or re.search("(?i)vig|efeitos", each.text)):
            continue
        text = Prose(each.text[:2000]).text
        if not is_entry:
            if not (_ENTERS.search(text) and _SUBJECT.search(text)):
                continue
            opener = each.id
        elif text.endswith(":"):
            leads[each.id] = text[:-1]
            continue
        text = f"{text.rstrip(';.').removesuffix('; e')} {leads.get(each.parent, '')}"
        text = _FINANCIAL.sub("", _REPEALS.sub("", text))
        yield from (clause for clause in _BREAK.split(text) if _SAYS_SOMETHING.search(clause))


def _terms(clause: str) -> list[Term]:
    terms = []
    for day, name, month, year in _DAY.findall(clause):
        parts = int(year.replace(".", "")), int(month or MONTH_NUMBERS.get(name, 0))
        number = 1 if day == "primeiro" else int(day)
        if number and exists(*parts, number):
            terms.append(Term(STATED, day=date(*parts, number).isoformat()))
    for ordinal, digits, unit in _NEXT.findall(clause):
        amount = int(digits or (_ORDINALS.index(ordinal) + 1 if ordinal else 1))
        terms.append(Term(NEXT_MONTH if unit == "mes" else NEXT_YEAR, amount))
    for digits, spelled, unit in _PERIOD.findall(clause):
        amount = int(digits or sum(_NUMBERS[word] for word in spelled.split(" e ")))
        kind = DAYS if unit[0] == "d" else MONTHS
        terms.append(Term(kind, amount * (12 if unit[0] == "a" else 1)))
    if re.search(r"dia (?:seguinte|subsequente)", clause):
        terms.append(Term(DAYS, 1))
    if (found := _AT_ONCE.search(clause)) and (terms or "uteis" not in clause):
        terms.append(Term(PUBLICATION if found[1] else SIGNING))
    return terms
