"""Relationships that ementas and texts imply, kept up to date for a librarian to review."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import msgspec
from django.db.models import QuerySet

from catalog.db import bulk
from catalog.db.locks import exclusive
from catalog.formats.citations.finding import Citation, find_citations, joined, may_cite
from catalog.formats.citations.intents import MENTION, intents
from catalog.formats.lexml import record as lexml
from catalog.formats.lexml.vocabulary import Vocabulary
from catalog.formats.urn import Urn, canonical
from catalog.formats.urn_matching import core_matches, descriptor_matches, target_key
from catalog.laws.amending.relationships import ordered_in_texts
from catalog.laws.models import Law
from catalog.laws.works import Works
from catalog.profiles.terms import current_vocabulary
from catalog.records.models import Record, Status
from catalog.records.submissions import Origin, Outcome, Submission
from catalog.records.write.clock import read_clock, writing
from catalog.records.write.publishing import BATCH, publish
from catalog.relationships.models import Relationship, Suggestion, SuggestionProgress

_CHANGES_A_TURN = 5000
_LONGEST_WORDING = 300
_MOST_FOR_A_RECORD = 300
# Lest what was found before a text was read replace what was found after.
_LOCK = "suggested relationships"


class _Implied(NamedTuple):
    record_id: int
    type: str
    target: str
    target_work: str
    target_key: str
    wording: str


def _progress() -> int:
    return SuggestionProgress.objects.values_list("sequence", flat=True).first() or 0


def catch_up() -> None:
    """Make the suggestions for every law that has changed since the last call.

    It reads outside the write lock, and drops its results if another process was faster.
    """
    while (start := _progress()) < (last := read_clock().sequence):
        end = min(start + _CHANGES_A_TURN, last)
        changed = Law.objects.filter(sequence__gt=start, sequence__lte=end)
        with exclusive(_LOCK):
            implied = _implied(changed)
            with writing():
                if _progress() == start:
                    _replace(Suggestion.objects.filter(record__in=changed.values("pk")), implied)
                    SuggestionProgress.objects.update_or_create(pk=1, defaults={"sequence": end})


def refresh(ids: Sequence[int]) -> None:
    """Make these laws' suggestions again, after their texts have been read."""
    with exclusive(_LOCK):
        implied = _implied(Law.objects.filter(pk__in=ids))
        with writing():
            _replace(Suggestion.objects.filter(record__in=ids), implied)


def _cited(urn: Urn, summary: str, vocabulary: Vocabulary) -> list[tuple[Citation, str]]:
    citations = find_citations(summary, urn, vocabulary)[:_MOST_FOR_A_RECORD]
    return list(intents(summary, citations)) if citations else []


def _implied(changed: QuerySet[Law]) -> list[_Implied]:
    """Find the relationships that these laws' ementas and texts imply and do not yet state."""
    live = changed.filter(status=Status.LIVE)
    vocabulary = current_vocabulary()
    cited = [
        (pk, urn, citation, verb)
        for pk, work, summary in live.exclude(summary="").values_list("pk", "work", "summary")
        if may_cite(summary, vocabulary) and (urn := canonical(work))
        for citation, verb in _cited(urn, summary, vocabulary)
    ]
    cited += ordered_in_texts(live)
    if not cited:
        return []
    works = Works(each for *_, citation, _ in cited for each in citation.readings if each.numbers)
    stated: dict[int, list[Urn]] = defaultdict(list)
    links = Relationship.objects.filter(record__in=changed.values("pk"))
    for pk, name in links.values_list("record", "target_work"):
        stated[pk] += filter(None, [canonical(name)])
    found: dict[tuple[int, Urn], tuple[str, Urn, str]] = {}
    for pk, own, citation, verb in cited:
        target = _target(citation, own, works)
        if any(_same_act(target, other) for other in (own, *stated[pk])):
            continue
        earlier = found.get((pk, target.work))
        if earlier is None or _weight(verb) > _weight(earlier[0]):
            found[pk, target.work] = verb, target, citation.text[:_LONGEST_WORDING]
        elif earlier[0] == verb:
            both = joined([earlier[1].fragment, target.fragment])
            found[pk, target.work] = verb, citation.of(both).urn.within(target), earlier[2]
    return [
        _Implied(pk, verb, str(target), str(work), target_key(target), wording)
        for (pk, work), (verb, target, wording) in found.items()
    ]


def _weight(verb: str) -> int:
    """Rank what a law may do to one act: a repeal says most, a mention least."""
    return {MENTION: 0, "revoga": 2}.get(verb, 1)


def _target(citation: Citation, own: Urn, works: Works) -> Urn:
    """Return the cited act's URN: the catalog's if just one earlier act fits, else as cited."""
    if not citation.urn.numbers:
        return citation.urn
    named = works.cited_by(citation)[1]
    possible = [work for work in named if not own.year or (work.year or 0) <= own.year]
    return citation.urn.within(possible[0]) if len(possible) == 1 else citation.urn


def _same_act(reference: Urn, other: Urn) -> bool:
    return core_matches(reference, other) and descriptor_matches(reference, other)


def _replace(stored: QuerySet[Suggestion], implied: list[_Implied]) -> None:
    """Store the new suggestions. One that still holds keeps its row, which may be on screen."""
    wanted = dict.fromkeys(implied)
    dismissed, outdated = set(), []
    for pk, is_dismissed, *values in stored.values_list("pk", "dismissed", *_Implied._fields):
        row = _Implied(*values)
        if is_dismissed:
            dismissed.add((row.record_id, row.target_key))
        elif row in wanted:
            del wanted[row]
        else:
            outdated.append(pk)
    for ids in bulk.batches(outdated, BATCH):
        bulk.delete(Suggestion, "id", ids)
    new = [(*row, False) for row in wanted if (row.record_id, row.target_key) not in dismissed]
    bulk.insert(Suggestion, (*_Implied._fields, "dismissed"), new)


def accept(suggestions: QuerySet[Suggestion], origin: Origin) -> Iterator[Outcome]:
    """Publish suggestions as relationships.

    Each record gets one revision, checked like any other. What is refused stays suggested.
    """
    by_record: dict[int, list[Any]] = defaultdict(list)
    for row in suggestions.values_list("record", "pk", "type", "target", named=True):
        by_record[row.record].append(row)
    for ids in bulk.batches(by_record, BATCH):
        with writing():
            records = list(Record.objects.filter(pk__in=ids, status=Status.LIVE))
            targets = [canonical(row.target) for pk in ids for row in by_record[pk]]
            works = Works(filter(None, targets))
            amended = [_with_links(record, by_record[record.pk], works) for record in records]
            outcomes = publish(amended, origin)
            published = (each.record_id or 0 for each in outcomes if each.result != "rejected")
            for some in bulk.batches([row.pk for pk in published for row in by_record[pk]], BATCH):
                bulk.delete(Suggestion, "id", some)
        yield from outcomes


def _with_links(record: Record, rows: list[Any], works: Works) -> Submission:
    content: lexml.LexmlRecord = record.data
    links = list(content.relationships)
    for row in rows:
        target = canonical(row.target)
        assert target is not None
        # The target may have arrived since it was suggested.
        named = works.named_by(target)
        link = lexml.Relationship(
            str(target.within(named[0]) if len(named) == 1 else target), row.type
        )
        if not any((each.urn, each.type) == (link.urn, link.type) for each in links):
            links.append(link)
    amended = msgspec.structs.replace(content, relationships=tuple(links))
    return Submission(record.kind, amended, identifier=record.identifier, replaces=True)
