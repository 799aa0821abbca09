"""Measures the reading and applying of amendments on real acts."""

import re
from collections import defaultdict

from msgspec.structs import replace

from catalog.formats.acts.amendments.effect import day_of_effect
from catalog.formats.acts.amendments.reading import read_changes
from catalog.formats.acts.consolidation.timeline import Amendment, Timeline
from catalog.formats.acts.model import ARTICLE, INSERTED, REPEALED, REWORDED, Wording
from catalog.formats.designations import read_designation
from catalog.formats.lexml.built_in_terms import built_in_terms
from catalog.formats.lexml.vocabulary import Vocabulary
from catalog.formats.urn import canonical, make_number
from catalog.formats.urn_matching import core_matches, descriptor_matches, target_key

VOCABULARY = Vocabulary(built_in_terms())


def wordings(provision):
    present = [] if provision.repealed and not provision.text else [provision]
    return provision.former + [Wording(each.text, each.label, each.notes) for each in present]


def as_first_published(act):
    """Keeps of each provision its first wording, unless a note credits that to another act."""
    kept = []
    for each in act.provisions:
        first = wordings(each)[:1]
        if each.sort == ARTICLE:
            kept.append(replace(each, repealed=False))
        elif first and not any(note.kind in (INSERTED, REWORDED) for note in first[0].notes):
            kept.append(replace(each, text=first[0].text, notes=[], former=[], repealed=False))
    ids = {each.id for each in kept}
    kept = [each for each in kept if each.sort != ARTICLE or f"{each.id}_cpt" in ids]
    ementa = act.former_ementas[0].text if act.former_ementas else act.ementa
    return replace(act, provisions=kept, ementa=ementa, former_ementas=[])


def credited_to(act, number):
    """Returns {id: words} for the wordings that a page credits to an act; none for a repeal."""
    found = {}
    for each in act.provisions:
        for wording in [*each.former, Wording(each.text, "", each.notes)]:
            for note in wording.notes:
                if number in note.text and note.kind in (INSERTED, REWORDED, REPEALED):
                    is_gone = note.kind == REPEALED or re.match(r"(?i)\W*revogad", wording.text)
                    found[each.id] = "" if is_gone else wording.text
    return found


def municipal_timelines(acts, locality):
    """Returns (amending URN, amended URN, step) for a city's acts, and the changes left over."""
    named, by_key = {}, defaultdict(list)
    for act in acts:
        name = read_designation(act.epigrafe, VOCABULARY)
        if name and act.closing.date.startswith(name.date):
            name = name._replace(date=act.closing.date)
        if name and name.date:
            number = make_number(name.number)
            urn = canonical(f"urn:lex:{locality}:municipal:{name.type}:{name.date};{number}")
            if urn and urn not in named:
                named[urn] = act
                by_key[target_key(urn)].append(urn)
    sources, amendments, homeless = sorted(named, key=lambda urn: urn.date), defaultdict(list), []
    for key, urn in enumerate(sources):
        for change in read_changes(named[urn], urn, VOCABULARY):
            if change.repeals_the_act:
                continue
            fitting = {
                other
                for cited in map(canonical, change.target)
                for other in by_key[target_key(cited)]
                if core_matches(cited, other, True) and descriptor_matches(cited, other)
                if other != urn and other.year <= urn.year
            }
            if len(fitting) == 1:
                when = day_of_effect(change.effect, urn.date)
                amendments[fitting.pop()].append(Amendment(change, when, urn.numbers[0], key=key))
            else:
                homeless.append((urn, change))
    steps = [
        (sources[step.amendment.key], urn, step)
        for urn, listed in amendments.items()
        for step in Timeline(named[urn], listed).steps
    ]
    return steps, homeless
