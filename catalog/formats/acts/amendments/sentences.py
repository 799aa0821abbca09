"""Reads one sentence of an amending act: what it orders, of which act and which provisions."""

import re
from functools import cached_property

from catalog.formats.acts.amendments import changes
from catalog.formats.acts.amendments.mentions import provisions_in
from catalog.formats.citations.finding import Citation, find_citations
from catalog.formats.citations.prose import Prose
from catalog.formats.citations.provisions import Provision as Mention
from catalog.formats.lexml.vocabulary import Vocabulary
from catalog.formats.urn import Urn

# Two quick tests, which most provisions fail. In lower case, and with every alternative
# starting with a letter, they are several times faster.
_HAS_OBJECT = re.compile(r"\d|:|artigo|ementa|anexo|org[aâ]nica|regimento|c[oó]digo")
_HAS_VERB = re.compile(
    r"reda[çc]|vig(?<!\wvig)[oei]r|acres[cç]|alter[ae]|modifi|inclu[aií]|inser|insir|adicion|revog"
    r"|suprim|exclu[aií]|renumer|substitu|leia-se|passa"
)
_BECOMES = r"\b(?:fica(?:m|ra|rao)?|sao|e|sera|serao) (?:\w+mente |tambem |ainda )?"
_REPEALS = re.compile(
    rf"{_BECOMES}(?:revogad|suprimid)[oa]s?\b|(?:^|(?<=[,.] )|(?<= e ))(?:ficando |sendo )?"
    r"(?:\w+mente )?(?:revog(?:a|am|ue|uem|ando)(?: ?- ?se)?|revogad[oa]s?(?! pel)"
    r"|suprim[ae]m?(?: ?- ?se)?)\b"
)
_ORDERS = re.compile(
    r"\bpassa\w* a (?:vigor|viger|vigir|ter (?:a |as )?(?:seguinte|nova|reda)|ser |denominar)"
    rf"|{_BECOMES}(?:alterad|acrescid|acrescentad|modificad|incluid|inserid|substituid|renumerad|"
    r"excluid|adicionad)(?![oa]s? d[eoa]s? (?:juros|multa|\d))"
    r"|^(?:de|da|altera|altere|acrescent[ae]|inclu[ai]|modifi\w+|substitu[ai]"
    r"|renumer[ae]|insira|exclu[ai])m? ?- ?se|^(?:altera|acrescenta|modifica|inclui) |leia-se"
    r"|^da nova redacao"
)
_GIVES = re.compile(
    r"redac|\bvig[oei]r|acresc|\balter|modific|\binclu|\binser|\binsir|adicion|\bpassa|\bteor\b"
)
_ADDS = re.compile(r"acresc|\binclu[aií]|\binser|\binsir|adicion|\bcriad[oa]|introduz")
_REWORDS = re.compile(
    r"\balter|modific|nova redacao|\bpassa\w* a (?:ter|vig\w+ com) as? seguintes? redac"
)
_RENUMBERS = re.compile(
    r"re[nm]umer(?:a[dnmr-]|e)(?!.*salari)|reorden|transform\w+ (?:\S+ ){0,6}em (?:§|paragrafo)"
    r"|\bpassa\w* (?:\S+ ){0,6}(?:a (?:ser|constituir|denominar-se|figurar como)|para) (?:[oa] )?"
    r"(?:§|paragrafo|art|inciso|alinea)|\bpassa\w* a (?:ser|vig\w+ como) (?:\d+º|[ivx]+\b)"
    r'|alterado para "?paragrafo|sequencia dos artigos|\(ex[- ]art'
)
_EXPRESSION = re.compile(
    r"\b(?:expressao|expressoes|palavras?|vocabulos?|o termo|onde se le|leia-se|parte final"
    r"|in fine|(?:primeira|segunda|ultima) parte|frase)\b"
)
_ANNEX = re.compile(r"\b(?:anexos?|tabelas?|quadros?|aprovad[oa] pel[oa])\b")
_ACT_NOUN = re.compile(
    r"\b(?:lei|decreto|resolucao|portaria|codigo|estatuto|regimento|regulamento|constituicao)\b"
)
_SAME_ACT = re.compile(r"\b(?:mesm|referid|\w*citad|mencionad|aludid)[ao]\b|acima|supra")
# Words that describe an act, up to where the sentence goes on.
_GOES_ON = (
    r"(?=,? (?:que |os quais |o qual )?(?:passa|fica|ter[aã]o? a|ser[aã]o? acres|com a seguinte)"
    r"|,? as? seguintes? |, os? (?:seguinte|§|par[aá]grafo|inciso|art|item)|;|:|$"
    r"|,? (?:e|bem como) [ao]s? (?:art|lei|decreto|resolu|§|par[aá]grafo|inciso))"
)
_ASIDE = re.compile(
    r"(?i)\((?!caput)[^()]{5,600}\)|(?<=que )[\"“][^\"”]{1,600}[\"”]"
    r"|\b(?:que|[oa] qual) (?!passa|fica|ter[aã]|ser[aã]|vigor|se l[eê]|lhe|couber|conflit|contrari"
    rf"|colid|for\b|se refere).{{1,600}}?{_GOES_ON}"
    r"|\b(?:(?:com|na) (?:a |as )?(?:nova )?(?:reda[cç][aã]o|altera[cç][oõ]es|modifica[cç][oõ]es) "
    r"(?:que lhe \w+ )?(?:dada|introduzida|d[ao] |posterior)"
    r"|(?:j[aá] )?(?:alterad|modificad|acrescid|inclu[ií]d|acrescentad)[oa]s? (?:pel[oa]|atrav)"
    rf"|e (?:suas |demais )?altera[cç][oõ]es(?! seguintes)).{{0,300}}?{_GOES_ON}"
)
_SOURCE = re.compile(r"\b(?:pel[ao]s?|termos d[ao]|conforme|acordo com [ao]|forma d[ao]) $")
_NAME = re.compile(
    r"(?:[-,] ?)(?:codigo|estatuto|regimento|lei organica|plano|regime)\b[a-z ]*(?=[-,.;]|$)"
)
_GENERAL_REPEAL = re.compile(
    r"(?:(?:todas )?(?:as |quaisquer )?(?:demais )?disposic\w+ (?:\w+ )?(?:em|ao) contrari\w+)"
    r"|\b(?:est[ae]|[ao] presente) [\w ]{3,25} entra\w* em vigor.{0,40}?(?:publicacao|data)"
)
_FILLER = re.compile(
    r"[\W_]+|\b(?:e|[dn]?[aoe]s?|em|bem como|assim como|tod[oa]s|amb[oa]s|seus?|suas?|especial"
    r"|\w+(?<!parcial)mente|inclusive|tambem|ainda|seguintes?|dispositivos?|respectiv[oa]s"
    r"|artigos|capitulos?|secao|secoes|itens"
    r"|paragrafos?|incisos|alineas|integra|inteiro teor|totalidade|municipal|municipio|mesm[ao]"
    r"|referid[ao]|citad[ao]|lei|decreto|resolucao|constantes?|contid[oa]s|disposto|disposicoes)\b"
)
_LIMITS = re.compile(
    r"\b(?:parcial|parte|dispositivo|disposic|no que|naquilo|exce[tc]|salvo|ressalv|conflit|colid)"
)
# `alínea d, inciso II, do art. 2º` may be one provision or two.
_UPWARDS = re.compile(
    r"\bitem \S+,? (?:alinea|letra|inciso|§|paragrafo)"
    r"|\b(?:alinea|letra) \S+,? (?:inciso|§|paragrafo)"
    r"|\binciso \S+,? (?:§|paragrafo)"
)
_LONGEST = 3000


def may_amend(words: str) -> bool:
    words = words.lower()
    return bool(_HAS_VERB.search(words) and _HAS_OBJECT.search(words))


class Sentence:
    def __init__(self, words: str, urn: Urn, vocabulary: Vocabulary) -> None:
        self.words, self._urn, self._vocabulary = words[:_LONGEST], urn, vocabulary
        self._is_cut = len(words) > _LONGEST
        self.prose = Prose(_ASIDE.sub(lambda found: " " * len(found[0]), self.words))
        self.text = self.prose.text

    @cached_property
    def citations(self) -> list[Citation]:
        """List its citations of other acts, but for those in asides."""
        found = find_citations(self.prose.original, self._urn, self._vocabulary)
        return [each for each in found if each.urn.work != self._urn.work]

    @cached_property
    def acts(self) -> list[Citation]:
        """List the acts that it acts upon, once each."""
        found: dict[Urn, Citation] = {}
        for each in self.citations:
            before = Prose(self.prose.original[: each.start][-30:]).text
            # `Resolução nº 1/2002 - Regimento Interno`
            is_its_name = found and not each.urn.numbers and re.search(r"\d ?[-,] ?$", before)
            if not (is_its_name or _SOURCE.search(before)):
                found.setdefault(each.urn.work, each)
        return list(found.values())

    @cached_property
    def mentions(self) -> list[Mention]:
        return provisions_in(self.prose)

    @property
    def fragments(self) -> list[str]:
        """List the provisions that it names down from an article or a heading."""
        return [each.fragment for each in self.mentions if each.fragment]

    def act_of(self, mention: Mention) -> Citation | None:
        """Return the act that the sentence gives for one of its mentions."""
        start, end = self.prose.offset(mention.start), self.prose.offset(mention.end)
        return next((x for x in self.citations if x.start < end and start < x.end), None)

    @property
    def names_unknown_act(self) -> bool:
        """Tell whether it speaks of an act that is neither identified nor the one last named."""
        return bool(_ACT_NOUN.search(self.text)) and not (self.acts or self.points_back)

    @property
    def points_back(self) -> bool:
        """Tell whether it says `da mesma Lei`, or the like."""
        return bool(_SAME_ACT.search(self.text))

    @property
    def limits_repeal(self) -> bool:
        """Tell whether it repeals less than the whole of an act that it names."""
        return bool(_LIMITS.search(_GENERAL_REPEAL.sub("", self.text)))

    @property
    def is_ambiguous_list(self) -> bool:
        return bool(_UPWARDS.search(self.text))

    @property
    def names_ementa(self) -> bool:
        return bool(re.search(r"\bementa\b", self.text))

    @property
    def names_a_part(self) -> bool:
        is_annex = _ANNEX.search(self.text) and (self.acts or "anexo" in self.text)
        return bool(self.mentions or self.names_ementa or is_annex)

    @property
    def repeals(self) -> bool:
        return bool(_REPEALS.search(self.text))

    @property
    def orders(self) -> bool:
        """Tell whether it has a verb that amends, even if no wording follows."""
        return bool(_ORDERS.search(self.text))

    @property
    def gives_words(self) -> bool:
        return bool(_GIVES.search(self.text))

    @property
    def action(self) -> str:
        """Return what it does with the wording that it quotes."""
        if _ADDS.search(self.text):
            return changes.AMEND if _REWORDS.search(self.text) else changes.INSERT
        is_general = re.search(r"alteracoes|modificacoes", self.text) or not self.fragments
        return changes.AMEND if is_general else changes.REWORD

    @property
    def doubt(self) -> str:
        """Return why it orders more than a plain change of provisions, if it does."""
        tests = {changes.RENUMBERING: _RENUMBERS, changes.EXPRESSION: _EXPRESSION}
        tests[changes.ANNEX] = _ANNEX
        return next((doubt for doubt, test in tests.items() if test.search(self.text)), "")

    def after_repeal(self) -> "Sentence":
        """Return the words that say what is repealed: those after the verb, or else before it."""
        verb = _REPEALS.search(self.text)
        if verb is None:
            return self
        start, end = self.prose.offset(verb.start()), self.prose.offset(verb.end())
        rest = Sentence(self.words[end:], self._urn, self._vocabulary)
        rest._is_cut = self._is_cut
        # `O art. 5º da Lei 1 fica revogado` and `Na Lei 1, fica revogado o art. 5º`
        is_subject = not self.orders and not re.search("vigor|vigencia", self.text[: verb.start()])
        if start and is_subject and re.match("fica|s[ae]|e ", verb[0]):
            return Sentence(self.words[:start] + self.words[end:], self._urn, self._vocabulary)
        return rest

    @property
    def is_bare_list(self) -> bool:
        """Tell whether it holds only citations: no exception, condition or unread word."""
        letters = list(self.prose.original)
        spans = [(each.start, each.end) for each in self.citations]
        spans += [(self.prose.offset(x.start), self.prose.offset(x.end)) for x in self.mentions]
        for start, end in spans:
            letters[start:end] = " " * len(letters[start:end])
        rest = _NAME.sub("", _GENERAL_REPEAL.sub("", Prose("".join(letters)).text))
        return not self._is_cut and not _FILLER.sub("", rest)
