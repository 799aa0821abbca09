"""Reads new texts for changes, and matches each change with the law that it amends."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

import msgspec

from catalog.db.bulk import batches
from catalog.formats.acts.amendments import changes
from catalog.formats.acts.amendments.changes import Change
from catalog.formats.acts.amendments.reading import read_changes
from catalog.formats.acts.differences import words_of
from catalog.formats.text import words
from catalog.formats.urn import Urn
from catalog.formats.urn_matching import target_key
from catalog.laws import suggesting as relationships
from catalog.laws.amending.history import changes_to_each, steps_for_review
from catalog.laws.amending.models import ChangeDecision, State, SuggestedChange
from catalog.laws.models import Law
from catalog.laws.text.packing import digest_of
from catalog.laws.text.stored import original_texts, sources_of
from catalog.laws.works import Works, laws_of
from catalog.profiles.terms import current_vocabulary
from catalog.records.write.clock import writing

_BATCH = 200


def follow_texts(ids: Sequence[int]) -> None:
    """Bring up to date the changes that these laws make, and those made to them."""
    laws = list(Law.objects.filter(pk__in=ids))
    stored = SuggestedChange.objects.filter(source__in=ids)
    before = list(stored.values_list("source", "law"))
    found = _read(laws)
    if found or before:
        _store(ids, found)
        relationships.refresh(sorted({pk for pk, _ in before} | {x.source_id for x in found}))
    works = Works()
    keys = {
        key
        for law in laws
        for key in works.keys_of(Urn.parse(law.work), [getattr(law, "nickname", "")])
    }
    everything = SuggestedChange.objects.filter(is_reviewable=True)
    affected = {*stored.values_list("pk", flat=True)}
    affected |= {*everything.filter(law__in=ids).values_list("pk", flat=True)}
    for some in batches(keys, _BATCH):
        affected |= {*everything.filter(target_key__in=some).values_list("pk", flat=True)}
    assess(match(affected) | {law for _, law in before})


def _read(laws: list[Law]) -> list[SuggestedChange]:
    texts, vocabulary, rows = original_texts(laws), current_vocabulary(), []
    for law in (each for each in laws if each.pk in texts):
        seen: Counter[str] = Counter()
        for position, change in enumerate(
            read_changes(texts[law.pk], Urn.parse(law.work), vocabulary)
        ):
            seen[said := _essence(change)] += 1
            cited = change.citation
            rows.append(
                SuggestedChange(
                    source=law,
                    key=digest_of(f"{said} {seen[said]}".encode()),
                    position=position,
                    content=msgspec.json.encode(change).decode(),
                    target_key=target_key(cited.urn) if cited else "",
                    is_reviewable=not (change.repeals_the_act or change.doubt == changes.BILL),
                )
            )
    return rows


def _essence(change: Change) -> str:
    """Return what a change orders, without what another reading of the same words may vary."""
    cited = change.citation
    given = [f"{x.id} {words_of(x)}" for x in change.wording if words_of(x)]
    said = " ".join(given) or change.instruction * (change.action != changes.REPEAL)
    target = f"{cited.urn.type} {target_key(cited.urn)}" if cited else ""
    return " ".join([target, change.provision, *words(said)])


def _store(ids: Sequence[int], found: list[SuggestedChange]) -> None:
    """Replace these laws' changes. One that still holds keeps its row, which may be on screen."""
    with writing():
        stored = SuggestedChange.objects.filter(source__in=ids)
        wanted = {(row.source_id, row.key) for row in found}
        gone = [
            pk for pk, *x in stored.values_list("pk", "source", "key") if tuple(x) not in wanted
        ]
        for some in batches(gone, _BATCH):
            stored.filter(pk__in=some).delete()
        decisions = ChangeDecision.objects.filter(source__in=ids).order_by("pk")
        latest = {(each.source_id, each.key): each for each in decisions}
        for row in found:
            if decision := latest.get((row.source_id, row.key)):
                row.decision, row.state = decision, decision.state
        SuggestedChange.objects.bulk_create(
            found,
            update_conflicts=True,
            unique_fields=["source", "key"],
            update_fields=["position", "content", "target_key", "is_reviewable"],
        )
        stored.filter(is_reviewable=False).exclude(law=None).update(law=None)


def match(ids: Iterable[int]) -> set[int | None]:
    """Find the law that each of these changes amends. Returns those laws, and the former ones."""
    works, touched = Works(), set()
    for some in batches(sorted(ids), _BATCH):
        chosen = SuggestedChange.objects.filter(pk__in=some, is_reviewable=True)
        rows = list(chosen.select_related("source", "decision"))
        works.expect(urn for row in rows if (x := row.as_read.citation) for urn in x.readings)
        named = {row.pk: _works_named(row, works) for row in rows}
        laws = laws_of({work for each in named.values() for work in each})
        with_text = sources_of(laws)
        # A record of one version of an act is not its original.
        ranked = sorted((x for x in laws if x.pk in with_text), key=lambda x: x.urn != x.work)
        moves = defaultdict(list)
        for row in rows:
            law = next((each.pk for each in ranked if each.work in named[row.pk]), None)
            now = law, law is not None and len(named[row.pk]) > 1
            if row.decision and row.decision.law_id and row.state != State.WAITING:
                now = row.decision.law_id, False
            touched |= {row.law_id, now[0]}
            if now != (row.law_id, row.is_ambiguous):
                moves[row.decision, *now].append(row.pk)
        if moves:
            with writing():
                for (decision, law, is_ambiguous), moved in moves.items():
                    # Someone may have decided meanwhile.
                    same = SuggestedChange.objects.filter(pk__in=moved, decision=decision)
                    same.update(law=law, is_ambiguous=is_ambiguous)
    return touched


def _works_named(row: SuggestedChange, works: Works) -> list[str]:
    cited, year = row.as_read.citation, row.source.year
    named = works.cited_by(cited)[1] if cited else []
    earlier = (str(work) for work in named if not year or (work.year or 0) <= year)
    return [work for work in earlier if work != row.source.work]


def assess(law_ids: Iterable[int | None]) -> None:
    """Store the doubt of each change to these laws, for the lists."""
    for some in batches(sorted(filter(None, set(law_ids))), _BATCH):
        doubts, made = defaultdict(list), changes_to_each(some)
        for pk, act in original_texts(Law.objects.filter(pk__in=made)).items():
            steps = steps_for_review(act, made[pk], previews=False)
            for row in made[pk]:
                if row.pk in steps and row.doubt != steps[row.pk].doubt:
                    doubts[steps[row.pk].doubt].append(row.pk)
        if doubts:
            with writing():
                for doubt, ids in doubts.items():
                    for few in batches(ids, _BATCH):
                        SuggestedChange.objects.filter(pk__in=few).update(doubt=doubt)
