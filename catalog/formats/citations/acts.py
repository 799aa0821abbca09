"""Reads the act that a citation names: by number, by name, or by pointing at it."""

import re
from typing import NamedTuple

from catalog.formats.citations import names
from catalog.formats.citations.act_types import BY_SPHERE, COMMON_NOUNS, read_type
from catalog.formats.citations.issuers import Issuer, IssuerReader, authorities, jurisdiction
from catalog.formats.citations.numbers import Number, read_date, read_number
from catalog.formats.citations.prose import OF, Prose
from catalog.formats.lexml.built_in_terms import type_for
from catalog.formats.lexml.vocabulary import Vocabulary
from catalog.formats.problems import InputError
from catalog.formats.urn import Urn

_SPACE = re.compile(r",? (?:- |de (?=n))?|[/-]?")
_LIST = re.compile(r"(?: ?[,;])? (?:e|ou) (?:[ao] )?(?:de (?=n))?| ?[,;] ?(?:de (?=n))?")
_BEFORE_LATE_DATE = re.compile(r",? (?:amb|tod)[oa]s|(?:[/-][a-z]{2,8}){1,3}")
_LATE_TYPE = re.compile(r"\brdc\b")
_ASIDE = re.compile(r" \([^()]{1,120}\)")
_ITEM_OF_A_SUMULA = re.compile(r", (?:item )?[ivx]{1,5}(?=,? d[ao] )")
_APPOSITION = re.compile(r" ?- ?| ?\(")
_PLURAL = re.compile(r"[a-zº.]{1,12}s\b")
_ITSELF = re.compile(r"\b(?:[dn]?es[ts][ae]|presente) $")
_CHARTER = re.compile(r"(constituicao)\b|(lei organica)\b|(regimento interno)\b")
_CHARTER_TYPES = ("constituicao", "lei.organica", "regimento.interno")
_COMPLEMENT = re.compile(rf" {OF} [a-z]")
_LOCAL = re.compile(r" (?:estadual|municipal|distrital|do estado|do municipio|militar)\b")
_WITH_ARTICLE = re.compile(r"\b(?:[dn]?a|pela) $")
_POINTER = re.compile(
    r",? (?:(?P<this>[dn]est[ae]|d[ao] presente)|[dn]ess[ae]|[dn]aquel[ae]"
    r"|d[ao] (?:mesm|referid|citad|mencionad|aludid|supracitad)[ao]) "
)
_OWN_NAMES = ("codigo", "consolidacao", "estatuto", "constituicao", "regimento", "emenda")
GENERIC_NAMES = (*_OWN_NAMES, "diploma", "norma", "ato")
_ANY_ACT = re.compile(rf"(?:({'|'.join(_OWN_NAMES)})|diploma(?: legal)?|norma|ato)\b")


def _names_in(authority: str, act_type: str) -> list[str]:
    """List the keys to try: a house's `projeto.lei;pl`, then the plain type of all its series."""
    own = authority in ("camara.deputados", "senado.federal") and type_for(act_type, authority)
    return [own, act_type] if own and own != act_type else [act_type]


class Act(NamedTuple):
    """An act named in a text: where the words are, and the URNs that they may mean."""

    start: int
    end: int
    # The likeliest first. Empty for words that name an act which cannot be identified.
    readings: tuple[Urn, ...]
    issuer: Issuer = Issuer()


class ActReader:
    """Reads acts in one text, and remembers them for later references such as `a mesma Lei`."""

    def __init__(self, prose: Prose, context: Urn | None, vocabulary: Vocabulary) -> None:
        self.prose, self.text, self.context = prose, prose.text, context
        self.issuers = IssuerReader(prose, context, vocabulary)
        self.names = names.names_in(vocabulary)
        self._latest: dict[str, Act] = {}

    def read(self, start: int, is_expected: bool = False) -> list[Act]:
        """Read the acts named at `start`: several for `Leis nºs 1/90 e 2/91`.

        `is_expected` says that an act should follow, as after `art. 5º da`.
        """
        acts = self._numbered(start, is_expected)
        if not acts and (
            act := self._named(start, is_expected) or self._charter(start, is_expected)
        ):
            acts = [act]
        for act in acts:
            if act.readings:
                first_word = self.text[start : start + 20].partition(" ")[0]
                self._latest |= dict.fromkeys([act.readings[0].type, first_word, ""], act)
        return acts

    def after_its_name(self, act: Act) -> int:
        """Return where an act ends, counting a name that follows its number.

        In `Lei nº 3.071, de 1916 - Código Civil` the name is that law's, not today's code's.
        """
        joint = _APPOSITION.match(self.text, act.end)
        named = joint and self.names.read(self.prose, joint.end())
        if not named or not act.readings or not self.text[act.end - 1].isdigit():
            return act.end
        is_same = named[0][0].numbers == act.readings[0].numbers
        return act.end if is_same or self.text.startswith((", art", " art"), named[1]) else named[1]

    def pointed_at(self, start: int) -> Act | None:
        """Read a back reference: `desta Lei` is the context, `da mesma Lei` the last law cited."""
        pointer = _POINTER.match(self.text, start)
        if pointer is None:
            return None
        if typed := read_type(self.text, pointer.end()):
            act_type, end, _ = typed
        elif word := _ANY_ACT.match(self.text, pointer.end()):
            act_type, end = word[1] or "", word.end()
        else:
            return None
        if acts := self._numbered(pointer.end(), True):
            return acts[0]
        if pointer["this"]:
            return Act(start, end, (self.context.work,) if self.context else ())
        earlier = self._latest.get(act_type)
        return earlier._replace(start=start, end=end) if earlier else Act(start, end, ())

    def _numbered(self, start: int, is_expected: bool) -> list[Act]:
        typed = read_type(self.text, start)
        if typed is None:
            return []
        act_type, type_end, is_acronym = typed
        issuer, position = self.issuers.read(type_end, act_type, Issuer())
        if act_type not in BY_SPHERE:
            issuer, position = self.issuers.acronym(position, issuer)
        act_type = self._meant(act_type, type_end, position, is_acronym)
        number_start = self._after(_SPACE, position)
        number = read_number(self.text, number_start, act_type)
        if number is None:
            is_vague = is_acronym or act_type in COMMON_NOUNS
            return [] if is_vague else self._unnumbered(start, position, act_type, issuer)
        # `INS 223` is a food additive.
        if self.prose.written(start, type_end) in ("INS", "ins") and not number.dates:
            return []
        is_plain = is_expected or self.prose.is_whole(start, number.end)
        if not (is_plain or self._is_convincing(start, type_end, is_acronym, number)):
            return []
        if act_type in COMMON_NOUNS and not (is_plain or number.has_sign or number.dates):
            return []
        is_plural = bool(_PLURAL.match(self.text, start) or _PLURAL.match(self.text, number_start))
        acts = self._of_one_issuer(start, number, act_type, issuer, is_plural)
        # `Súmulas 282/STF e 7/STJ`
        while is_plural and act_type not in BY_SPHERE:
            item = self._next_in_list(number._replace(end=acts[-1].end), act_type, is_plural)
            if item is None:
                break
            acts += self._of_one_issuer(*item, act_type, issuer, is_plural)
        return acts

    def _of_one_issuer(
        self, start: int, number: Number, act_type: str, issuer: Issuer, is_plural: bool
    ) -> list[Act]:
        """Read the acts listed from this number on, and the issuer and date that may follow."""
        items = [(start, number)]
        while item := self._next_in_list(items[-1][1], act_type, is_plural):
            items.append(item)
        end = items[-1][1].end
        if act_type == "sumula":
            end = self._after(_ITEM_OF_A_SUMULA, end)
        issuer, end = self.issuers.read(end, act_type, issuer, is_numbered=True)
        last_dates = items[-1][1].dates
        # `Lei 12 do Estado da Bahia, de 1990`; `Leis 8.212 e 8.213, ambas de 1991`.
        late, late_end = read_date(self.text, self._after(_BEFORE_LATE_DATE, end))
        if late and not last_dates:
            last_dates, end = tuple(late), late_end
            if act_type not in BY_SPHERE and not issuer.body:
                issuer, end = self.issuers.read(end, act_type, issuer, is_numbered=True)
        items[-1] = items[-1][0], items[-1][1]._replace(dates=last_dates, end=end)
        # A date after the last of a list may be that one's alone.
        shared = (*last_dates, "") if last_dates else ()
        return [
            Act(begin, n.end, self._readings(act_type, issuer, n.dates or shared, n.value), issuer)
            for begin, n in items
        ]

    def _meant(self, act_type: str, type_end: int, issuer_end: int, is_acronym: bool) -> str:
        """Correct an act's type from its context.

        `Resolução ANVISA/RDC` is an RDC, and a state's or a city's PLC is complementar.
        """
        if act_type == "resolucao" and _LATE_TYPE.search(self.text, type_end, issuer_end):
            return "resolucao.diretoria.colegiada"
        if act_type == "projeto.lei;plc" and jurisdiction(self.context) != "br":
            return "projeto.lei.complementar" if is_acronym else "projeto.lei"
        return act_type

    def _is_convincing(self, start: int, type_end: int, is_acronym: bool, number: Number) -> bool:
        """Tell whether a type and number are a citation: `EC 45` is, `in 45` is not."""
        written = self.prose.written(start, type_end)
        if is_acronym:
            is_word = written.lower() in ("in", "del", "res", "dec", "rn", "req")
            is_marked = number.has_sign or bool(number.dates)
            return is_marked if is_word == written[0].isupper() else not is_word
        if number.has_sign or number.dates:
            return True
        is_itself = _ITSELF.search(self.prose.before(start))
        return not is_itself and (written[0].isupper() or len(number.value) > 2)

    def _next_in_list(
        self, last: Number, act_type: str, is_plural: bool
    ) -> tuple[int, Number] | None:
        joint = _LIST.match(self.text, self._after(_ASIDE, last.end))
        number = joint and read_number(self.text, joint.end(), act_type)
        if not joint or not number:
            return None
        is_like_the_last = is_plural and (not last.dates or len(number.value) > 2)
        belongs = number.dates or number.has_sign or is_like_the_last
        return (joint.end(), number) if belongs else None

    def _unnumbered(self, start: int, position: int, act_type: str, issuer: Issuer) -> list[Act]:
        """Read an act known by its date alone: `Decreto de 6 de junho de 1991`."""
        dates, end = read_date(self.text, position)
        if not dates or len(dates[0]) < 10 or _ITSELF.search(self.prose.before(start)):
            return []
        return [Act(start, end, self._readings(act_type, issuer, (dates[0],), ""), issuer)]

    def _named(self, start: int, is_expected: bool) -> Act | None:
        found = self.names.read(self.prose, start)
        if found is None:
            return None
        acts, end = found
        written = self.prose.written(start, end)
        # A nickname belongs to its own jurisdiction first, and otherwise to the country.
        home = jurisdiction(self.context)
        acts = [act for act in acts if act.locality == home] or acts
        urn, dated_end = names.of_year(acts[0], self.text, end, self.context)
        is_plain = is_expected or dated_end > end or self.prose.is_whole(start, end)
        # `cf.` is "compare", and `CC` may be anything.
        is_short = len(written) <= 4 and " " not in written
        if is_short and not is_plain and not (written.isupper() and self._is_lone(start, end)):
            return None
        if len(acts) > 1 or (acts[0].locality == "br" and _LOCAL.match(self.text, end)):
            return Act(start, end, ())
        return Act(start, dated_end, (urn,) if urn else ())

    def _is_lone(self, start: int, end: int) -> bool:
        """Tell whether an acronym stands for an act.

        It does not in a code such as `CC-2`, nor, with two letters, away from any legal word.
        """
        if re.match(r"[-/]? ?\d|\. [a-z]{1,4}\.", self.text[end : end + 8]):
            return False
        is_introduced = re.search(r"\b(?:[dn]?[ao]|pel[ao]) $", self.prose.before(start))
        return end - start > 2 or bool(is_introduced) or self.text.startswith(", art", end)

    def _charter(self, start: int, is_expected: bool) -> Act | None:
        """Read a constitution, a lei orgânica or a regimento interno.

        A jurisdiction or a body has one of these at a time, so they go without a number.
        """
        found = _CHARTER.match(self.text, start)
        if found is None or found.lastindex is None:
            return None
        act_type = _CHARTER_TYPES[found.lastindex - 1]
        issuer, end = self.issuers.read(found.end(), act_type, Issuer())
        if issuer.body in names.STANDING_ORDERS:
            return Act(start, end, (names.STANDING_ORDERS[issuer.body],), issuer)
        if issuer == Issuer():
            urn, dated_end = names.of_year(names.CONSTITUTION, self.text, end, self.context)
            is_plain = is_expected or self.prose.is_whole(start, end)
            is_proper = self.prose.written(start, end).istitle() and bool(
                _WITH_ARTICLE.search(self.prose.before(start))
            )
            # `Constituição de Portugal`, `Da Constituição de Renda`, but not `de modo que`.
            complement = _COMPLEMENT.match(self.text, end)
            if complement and not (
                is_expected and self.prose.written(*complement.span()).islower()
            ):
                return None
            if act_type == "constituicao":
                is_meant = is_plain or is_proper or dated_end > end
                return Act(start, dated_end, (urn,), issuer) if urn and is_meant else None
            if not (is_plain or is_proper):
                return None
            if jurisdiction(self.context) == "br":
                # The country has no lei orgânica, and each of its bodies has a regimento.
                body = self.context.authority if self.context else "federal"
                if act_type != "regimento.interno" or body == "federal" or not is_plain:
                    return None
                if body in names.STANDING_ORDERS:
                    return Act(start, end, (names.STANDING_ORDERS[body],), issuer)
        elif act_type == "constituicao" and "municipal" in issuer.sphere:
            return None
        return Act(start, end, self._readings(act_type, issuer, (), ""), issuer)

    def _readings(
        self, act_type: str, issuer: Issuer, dates: tuple[str, ...], number: str
    ) -> tuple[Urn, ...]:
        try:
            return tuple(
                Urn(locality, authority, name, date, (number,) if number else ())
                for locality, authority in authorities(act_type, issuer, self.context)
                for name in _names_in(authority, act_type)
                for date in dates or ("",)
            )
        except InputError:
            # A vocabulary's key may be one that no URN can hold.
            return ()

    def _after(self, pattern: re.Pattern[str], start: int) -> int:
        found = pattern.match(self.text, start)
        return found.end() if found else start
