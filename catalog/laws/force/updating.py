"""Keeps `Law.force` right, in the transaction of each write and as days pass."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from typing import Any

from django.db.models import QuerySet

from catalog.db import bulk
from catalog.formats import attachments
from catalog.formats.lexml.force import (
    ENDINGS,
    IN_FORCE,
    PRECEDENCE,
    PROPOSED,
    force_of_type,
    has_passed,
)
from catalog.formats.urn import Urn, canonical
from catalog.formats.urn_matching import number_keys
from catalog.laws.details import stated_force
from catalog.laws.force.postponing import RepealDays
from catalog.laws.models import Law, LawName, Repeal
from catalog.laws.works import Works, live_laws
from catalog.records.kinds import kind_named
from catalog.records.models import Door, Status
from catalog.records.submissions import Origin
from catalog.records.write.clock import writing
from catalog.records.write.publishing import BATCH
from catalog.records.write.refreshing import refresh
from catalog.relationships.models import Relationship

_SAME_AS = "equivalente.a"
_COLUMNS = ("law_id", "source_id", "type", "target", "is_certain", "waits_until")


def _among(rows: QuerySet[Any, Any], field: str, values: Iterable[Any]) -> Iterator[Any]:
    for some in bulk.batches(values, 3 * BATCH):
        yield from rows.filter(**{f"{field}__in": some})


def _endings() -> QuerySet[Relationship]:
    return Relationship.objects.filter(type__in=list(ENDINGS)).order_by()


def update_force(ids: Collection[int]) -> None:
    """Set the force of laws that were just written, and of those that they repeal or repealed."""
    if not (_endings().exists() or Repeal.objects.exists()):
        return
    works = Works()
    _set_force(_match_again(_names_affected_by(ids, works), works), ids)


def follow_repealing_texts(ids: Collection[int]) -> None:
    """Date again the repeals that these laws state, since their texts have changed."""
    _date_again(set(_among(Repeal.objects.values_list("target", flat=True), "source", ids)))


def _date_again(names: set[str]) -> None:
    if names:
        with writing():
            _set_force(_match_again(names, Works()), ())


def _set_force(touched: set[int], ids: Collection[int]) -> None:
    """Correct the force of the laws whose repeals changed, and of `ids`, just written."""
    ended: dict[int, set[str]] = defaultdict(set)
    certain = Repeal.objects.filter(is_certain=True, waits_until="").values_list("law", "type")
    for pk, name in _among(certain, "law", touched.union(ids)):
        ended[pk].add(ENDINGS[name])
    wrong = defaultdict(set)
    for law in _among(Law.objects.only("kind", "content", "force"), "pk", touched.union(ended)):
        if (force := _force(law, ended[law.pk])) != law.force:
            wrong[force].add(law.pk)
    for force, laws in wrong.items():
        # The write path has just made these rows, with the force that each states of itself.
        bulk.update(Law, ["force"], [(force, pk) for pk in laws.intersection(ids)])
    _write_again(set().union(*wrong.values()).difference(ids))


def _force(law: Law, endings: set[str]) -> str:
    urn = canonical(law.data.urn)
    assert urn is not None
    own = stated_force(law.data, urn)
    if not own or force_of_type(urn.type) == PROPOSED:
        return own
    return min({own, *endings}, key=PRECEDENCE.index)


def _write_again(ids: Iterable[int]) -> None:
    """Give laws a revision, which sets their force and which the index and REST clients follow.

    Their XML is the same, so their datestamps stay.
    """
    for some in bulk.batches(sorted(ids), BATCH):
        origin = Origin(Door.SYSTEM, note="force")
        refresh(kind_named("law"), Law.objects.filter(pk__in=some), origin, every=True)


def _names_affected_by(ids: Collection[int], works: Works) -> set[str]:
    """List the targets of repeals that these laws state, or that may now mean something else."""
    stated = Relationship.objects.filter(record__in=ids).order_by()
    names = {
        target
        for name, target in stated.values_list("type", "target_work")
        if name in ENDINGS or name == _SAME_AS
    }
    for side in ("law", "source"):
        names.update(_among(Repeal.objects.values_list("target", flat=True), side, ids))
    own = Law.objects.filter(pk__in=ids).values_list("work", flat=True)
    keys = {key for urn in map(canonical, own) if urn for key in works.keys_of(urn)}
    others = LawName.objects.filter(law__in=ids).values_list("law__locality", "key")
    keys.update(f"{place}:{key}" for place, key in others)
    return names.union(_among(_endings().values_list("target_work", flat=True), "target_key", keys))


def _match_again(names: set[str], works: Works) -> set[int]:
    """Rewrite the `Repeal` rows of these targets. Returns the laws that gained or lost one."""
    # By target alone: with the type too, a planner may read every repeal instead.
    links = Relationship.objects.order_by().values_list(
        "type", "target", "target_work", "record", "record__status", "record__law__work",
        "record__law__type",
    )  # fmt: skip
    sources, aliases = defaultdict(list), defaultdict(set)
    for name, target, work, pk, status, own, act_type in _among(links, "target_work", names):
        if status != Status.LIVE or not own or not (urn := canonical(target)):
            continue
        if name == _SAME_AS:
            aliases[urn.work].add(own)
        elif name in ENDINGS and not urn.fragment and force_of_type(act_type) != PROPOSED:
            sources[urn.work].append((pk, own, name, work))
    works.expect(sources)
    # Two candidates are enough to bring an ambiguous name back here when either changes.
    named = {urn: [*map(str, works.named_by(urn)[:2])] for urn in sources}
    meant = {urn: aliases[urn].union(named[urn]) for urn in sources}
    records = _records_with_annexes(set().union(*meant.values()))
    days = RepealDays((each[0] for stating in sources.values() for each in stating), works)
    today = attachments.today()
    wanted = {
        (law, source, name, target, len(named[urn]) <= 1, days.after(today, source, target))
        for urn, stating in sources.items()
        for source, own, name, target in stating
        for work in meant[urn]
        if not f"{own};".startswith(f"{work};")
        for law in records[work]
    }
    rows = _among(Repeal.objects.values_list("pk", *_COLUMNS), "target", names)
    stored = {row[1:]: row[0] for row in rows}
    for some in bulk.batches((stored[row] for row in stored.keys() - wanted), BATCH):
        bulk.delete(Repeal, "id", some)
    bulk.insert(Repeal, _COLUMNS, sorted(wanted - stored.keys()))
    return {row[0] for row in wanted ^ stored.keys()}


def _records_with_annexes(names: set[str]) -> dict[str, set[int]]:
    """Find the ids of each work's records. Its annexes end with it."""
    found: dict[str, set[int]] = defaultdict(set)
    laws = live_laws().values_list("pk", "work")
    for pk, work in _among(laws, "work", names):
        found[work].add(pk)
    urns: list[Urn] = [urn for urn in map(canonical, names) if urn and urn.numbers]
    annexes = laws.filter(locality__in={urn.locality for urn in urns}).exclude(annex="")
    for pk, work in _among(annexes, "number_key", {number_keys(urn)[0] for urn in urns}):
        parent = work
        while ";" in parent:
            parent = parent.rpartition(";")[0]
            if parent in names:
                found[parent].add(pk)
    return found


def expire_acts() -> None:
    """Mark the acts whose last day in force is over, or whose repeal has taken effect."""
    today = attachments.today()
    due = Repeal.objects.filter(waits_until__gt="", waits_until__lte=today)
    _date_again(set(due.values_list("target", flat=True)))
    dated = Law.objects.filter(force=IN_FORCE, end_date__gt="", end_date__lt=today)
    _write_again(pk for pk, end in dated.values_list("pk", "end_date") if has_passed(end, today))
