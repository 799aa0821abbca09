"""Walks an act's provisions and gathers the changes that they order."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from msgspec.structs import replace

from catalog.formats.acts.amendments import changes
from catalog.formats.acts.amendments.changes import EMENTA, Change
from catalog.formats.acts.amendments.effect import Commencement
from catalog.formats.acts.amendments.ids import article_of, ends_of, is_within
from catalog.formats.acts.amendments.mentions import provisions_in
from catalog.formats.acts.amendments.sentences import Sentence, may_amend
from catalog.formats.acts.amendments.wordings import changes_in, read_wording
from catalog.formats.acts.model import ARTICLE, Act, Provision, Quote
from catalog.formats.citations.finding import Citation, find_citations
from catalog.formats.citations.intents import intents
from catalog.formats.citations.prose import Prose
from catalog.formats.lexml.force import PROPOSED, force_of_type
from catalog.formats.lexml.vocabulary import Vocabulary
from catalog.formats.urn import Urn
from catalog.formats.urn_matching import core_matches, descriptor_matches

_INLINE = re.compile(r"(?is)(.*?(?:reda[çc][ãa]o|teor)(?: ?:| ?[,.-]?\s?(?=[\"“])))\s*(\S.*)")
_STATUTES = ("lei", "constituicao", "decreto.lei", "emenda", "medida.provisoria")
_LONGEST_INSTRUCTION = 1000


class _Lead(NamedTuple):
    """What a sentence that ends in a colon passes on to the entries of its list."""

    repeals: bool
    action: str
    act: Citation | None
    # The words that name the provision to which the entries belong.
    within: str
    doubt: str


def read_changes(act: Act, urn: Urn, vocabulary: Vocabulary) -> list[Change]:
    """List the changes that an act orders, in its own order. `urn` is the act's."""
    found = list(_Reader(act, urn, vocabulary).read())
    if not found:
        return []
    commencement = Commencement(act)
    renumbered = {
        (*change.target[:1], article_of(mention.fragment))
        for change in found
        if change.doubt == changes.RENUMBERING
        for mention in provisions_in(Prose(change.instruction))
        if article_of(mention.fragment)
    }
    for change in found:
        if (*change.target[:1], article_of(change.provision)) in renumbered:
            change.doubt = change.doubt or changes.RENUMBERING
        if any(each.text == x.text for each in change.wording for x in commencement.swallowed):
            change.doubt = change.doubt or changes.WHICH_PROVISION
        change.effect = commencement.of(change.source, ends_of(change.provision)[0])
        undated = "" if change.effect.terms else changes.WHICH_DATE
        change.doubt = _lack_of_power(urn, change) or change.doubt or undated
    return found


def _lack_of_power(urn: Urn, change: Change) -> str:
    """Return why an act of this kind may not change its target for good."""
    if force_of_type(urn.type) == PROPOSED:
        return changes.BILL
    if urn.type.startswith("medida.provisoria"):
        return changes.PROVISIONAL
    if cited := change.citation:
        is_foreign = all(each.locality != urn.locality for each in cited.readings)
        if is_foreign or cited.urn.type.startswith(_STATUTES) > urn.type.startswith(_STATUTES):
            return changes.RANK
    return ""


class _Reader:
    def __init__(self, act: Act, urn: Urn, vocabulary: Vocabulary) -> None:
        self._act, self._urn, self._vocabulary = act, urn, vocabulary
        self._leads: dict[str, _Lead] = {}
        # The acts amended so far, the latest last; None until the ementa is read.
        self._amended: list[Citation] | None = None

    def read(self) -> Iterator[Change]:
        parents = {each.parent for each in self._act.provisions}
        silent: dict[str, Change] = {}
        for each in self._act.provisions:
            lead = self._leads.get(each.parent)
            if not (lead or each.quotes or may_amend(each.text)) or each.repealed:
                continue
            instruction = each.text[:_LONGEST_INSTRUCTION]
            for change in self._changes(each, lead, has_list=each.id in parents):
                change = replace(change, source=each.id, instruction=instruction)
                if each.id in self._leads and not change.repeals_the_act:
                    # It counts only if the entries of its list order nothing.
                    silent[each.id] = change
                    continue
                silent = {k: v for k, v in silent.items() if not each.id.startswith(f"{k}_")}
                yield change
        yield from silent.values()

    def _sentence(self, words: str) -> Sentence:
        return Sentence(words, self._urn, self._vocabulary)

    def _changes(self, each: Provision, lead: _Lead | None, has_list: bool) -> Iterator[Change]:
        words, quotes = each.text, [quote.provisions for quote in each.quotes]
        if not quotes and (inline := _INLINE.fullmatch(words)):
            words, quotes = inline[1], [read_wording(inline[2])]
        sentence = self._sentence(words)
        if lead and lead.within and sentence.mentions and not sentence.fragments:
            end = sentence.prose.offset(sentence.mentions[-1].end)
            sentence = self._sentence(f"{words[:end]} do {lead.within}{words[end:]}")
        repeals = sentence.repeals or bool(lead and lead.repeals)
        if has_list and not quotes and words.rstrip().endswith(":"):
            yield from self._open_list(each.id, sentence, lead, repeals)
        elif any(quotes) and (lead or sentence.gives_words):
            yield from self._quoted(sentence, lead, quotes, has_rest=_has_stray_words(each))
        elif repeals and not sentence.orders:
            yield from self._repeals(sentence.after_repeal(), lead)
        elif sentence.orders and (sentence.names_a_part or quotes):
            yield from self._unread(sentence, lead)

    def _open_list(
        self, name: str, sentence: Sentence, lead: _Lead | None, repeals: bool
    ) -> Iterator[Change]:
        if not (lead or repeals or (sentence.orders and (sentence.acts or sentence.names_a_part))):
            return
        named = sentence.after_repeal() if repeals else sentence
        act = named.acts[0] if len(named.acts) == 1 else lead and lead.act
        within = lead.within if lead else ""
        if len(named.mentions) == 1 and named.fragments:
            within = named.prose.written(named.mentions[0].start, named.mentions[0].end)
        doubt = sentence.doubt or (lead.doubt if lead else "")
        if len(named.acts) > 1 or named.names_unknown_act:
            doubt = doubt or changes.WHICH_ACT
        if repeals and not named.is_bare_list:
            doubt = doubt or changes.QUALIFIED
        action = sentence.action if sentence.gives_words or not lead else lead.action
        self._leads[name] = _Lead(repeals, action, act, within, doubt)
        if not repeals and sentence.names_a_part:
            yield from self._unread(sentence, lead)

    def _target(self, sentence: Sentence, lead: _Lead | None) -> tuple[Citation | None, str]:
        """Return the act that a sentence amends, and any doubt of it."""
        if self._amended is None:
            cited = find_citations(self._act.ementa, self._urn, self._vocabulary)
            verbs = intents(self._act.ementa, cited)
            self._amended = []
            for citation, verb in verbs:
                if verb in ("altera", "revoga.dispositivo"):
                    self._remember(citation)
        if sentence.acts:
            self._remember(sentence.acts[0])
            return sentence.acts[0], changes.WHICH_ACT if len(sentence.acts) > 1 else ""
        if sentence.citations:
            return sentence.citations[0], changes.WHICH_ACT
        doubt = changes.WHICH_ACT if sentence.names_unknown_act else ""
        if lead and lead.act:
            self._remember(lead.act)
            return lead.act, doubt
        if not self._amended:
            return None, changes.WHICH_ACT
        is_plain = len(self._amended) == 1 or sentence.points_back
        return self._amended[-1], doubt if is_plain else changes.WHICH_ACT

    def _remember(self, cited: Citation) -> None:
        known = self._amended or []
        self._amended = [each for each in known if not _is_same(each.urn, cited.urn)] + [cited]

    def _quoted(
        self, sentence: Sentence, lead: _Lead | None, quotes: list[list[Provision]], has_rest: bool
    ) -> Iterator[Change]:
        act, doubt = self._target(sentence, lead)
        is_labelled = any(each.label for quote in quotes for each in quote)
        if not (sentence.acts or sentence.names_a_part or (act and is_labelled)):
            # Such as the words of a sign that the act prescribes.
            return
        doubt = sentence.doubt or (lead.doubt if lead else "") or doubt
        if has_rest or sentence.repeals:
            doubt = doubt or changes.QUALIFIED
        shows_article = any(each.sort == ARTICLE for quote in quotes for each in quote)
        if sentence.is_ambiguous_list and not shows_article:
            doubt = doubt or changes.WHICH_PROVISION
        named = sentence.fragments or (self._sentence(lead.within).fragments if lead else [])
        named = [EMENTA] * sentence.names_ementa + named
        action = lead.action if lead and not sentence.gives_words else sentence.action
        found = [change for quote in quotes for change in changes_in(quote, action, named)]
        given = [x.id for each in found for x in each.wording] + [x.provision for x in found]
        if action == changes.REWORD and found and not (doubt or any(x.doubt for x in found)):
            # The quote may have been cut short.
            lacking = [x for x in named if not any(is_within(y, ends_of(x)[0]) for y in given)]
            found += [Change(changes.OTHER, name, doubt=changes.NO_WORDING) for name in lacking]
        for change in found or [Change(changes.OTHER, doubt=changes.NO_WORDING)]:
            yield _aimed(change, act, doubt)

    def _repeals(self, sentence: Sentence, lead: _Lead | None) -> Iterator[Change]:
        doubt = sentence.doubt or (lead.doubt if lead else "")
        doubt = doubt or ("" if sentence.is_bare_list else changes.QUALIFIED)
        if sentence.is_ambiguous_list or not all(each.fragment for each in sentence.mentions):
            doubt = doubt or changes.WHICH_PROVISION
        partly = set()
        for mention in sentence.mentions:
            act, unsure = sentence.act_of(mention), ""
            if act is None:
                act, unsure = self._target(sentence, lead)
            if act:
                partly.add(act.urn.work)
                action = changes.REPEAL if mention.fragment else changes.OTHER
                yield _aimed(Change(action, mention.fragment), act, doubt or unsure)
        for act in sentence.acts:
            if act.urn.work in partly:
                continue
            if act.urn.fragment:
                for fragment in re.findall(r"\[.*?\]|[^,]+", act.urn.fragment):
                    yield _aimed(Change(changes.REPEAL, fragment), act, changes.WHICH_PROVISION)
            elif sentence.doubt or sentence.limits_repeal:
                yield _aimed(Change(changes.OTHER), act, doubt or changes.QUALIFIED)
            else:
                yield _aimed(Change(changes.REPEAL), act, doubt)

    def _unread(self, sentence: Sentence, lead: _Lead | None) -> Iterator[Change]:
        """Yield a change that is ordered in words which give no new wording."""
        act, _ = self._target(sentence, lead)
        if act and not sentence.names_unknown_act:
            for fragment in sentence.fragments[:1] or [""]:
                doubt = sentence.doubt or changes.NO_WORDING
                yield _aimed(Change(changes.OTHER, fragment), act, doubt)


def _has_stray_words(provision: Provision) -> bool:
    """Tell whether words stand outside a provision's quotes, which may have been cut short."""
    others = (block for block in provision.blocks if not isinstance(block, Quote))
    return any(not isinstance(block, str) or len(block) > len("(NR).") for block in others)


def _is_same(one: Urn, other: Urn) -> bool:
    pairs = ((one, other), (other, one))
    return any(core_matches(a, b) and descriptor_matches(a, b) for a, b in pairs)


def _aimed(change: Change, act: Citation | None, doubt: str) -> Change:
    if act:
        change.target, change.issuer = [str(each.work) for each in act.readings], act.issuer
    change.doubt = doubt or change.doubt
    return change
