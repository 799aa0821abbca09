"""An act's force as it is shown, with the repeals that await review."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from catalog.db.bulk import batches
from catalog.db.prepared import prepared
from catalog.formats.lexml.force import IN_FORCE, PRECEDENCE, PROPOSED, force_of_type
from catalog.formats.urn import canonical
from catalog.laws.labels import FORCES
from catalog.laws.models import Law
from catalog.laws.works import Works, live_laws
from catalog.records.models import Record, Status
from catalog.relationships.models import Suggestion

Rows = QuerySet[Any, Any]

_A_QUERY = 1000


@dataclass(frozen=True, slots=True)
class Force:
    """One act's force. The template `laws/force.html` shows it, given as `force`."""

    # `in-force`, `repealed`, `expired` or `proposed`; None where force has no meaning.
    value: str | None = None
    # For an act in force: the works whose repeal of it no editor has reviewed.
    possibly_repealed_by: tuple[str, ...] = ()

    @property
    def code(self) -> str:
        return "possibly-repealed" if self.possibly_repealed_by else self.value or ""

    @property
    def label(self) -> str:
        if self.possibly_repealed_by:
            return _("Possibly repealed")
        return str(FORCES.get(self.value or "", ""))

    @property
    def is_notable(self) -> bool:
        """Tell whether it is marked even beside a link, where an unmarked act is in force."""
        return self.code not in ("", IN_FORCE)


@prepared
def _of_records(ids: Collection[int]) -> Rows:
    return Law.objects.filter(pk__in=ids).values_list("pk", "work", "force")


@prepared
def _of_works(works: Collection[str]) -> Rows:
    return live_laws().filter(work__in=works).values_list("work", "force")


@prepared
def _suggested_repeals(keys: Collection[str]) -> Rows:
    waiting = Suggestion.objects.filter(target_key__in=keys, type="revoga", dismissed=False)
    rows = waiting.filter(record__status=Status.LIVE).order_by()
    return rows.values_list("target", "record__law__work", "record__law__type")


def _stored(records: Iterable[Record]) -> list[tuple[int, str, str]]:
    laws = [record for record in records if record.kind == "law"]
    rows = [(law.pk, law.work, law.force) for law in laws if isinstance(law, Law)]
    ids = (law.pk for law in laws if not isinstance(law, Law))
    return rows + [row for some in batches(ids, _A_QUERY) for row in _of_records(some)]


def stored_force(records: Iterable[Record]) -> dict[int, str]:
    """Return each law's `force` column, by id."""
    return {pk: force for pk, _work, force in _stored(records)}


def force_of(records: Collection[Record]) -> dict[int, Force]:
    """Return the force of each record, by id. That of another kind has no value."""
    rows = _stored(records)
    doubts = _doubts({work for _pk, work, force in rows if force == IN_FORCE})
    return {record.pk: Force() for record in records} | {
        pk: Force(force or None, doubts.get(work, ()) if force == IN_FORCE else ())
        for pk, work, force in rows
    }


def force_of_works(works: Collection[str]) -> dict[str, Force]:
    """Return the force of those works that are in the catalog, by URN."""
    found: dict[str, str] = {}
    for work, force in (row for some in batches(works, _A_QUERY) for row in _of_works(some)):
        found[work] = min(force, found.get(work, ""), key=PRECEDENCE.index)
    doubts = _doubts({work for work, force in found.items() if force == IN_FORCE})
    return {work: Force(force or None, doubts.get(work, ())) for work, force in found.items()}


def _doubts(names: set[str]) -> Mapping[str, tuple[str, ...]]:
    """Find the works that are suggested to repeal each of these."""
    if not names:
        return {}
    works, found = Works(), defaultdict(set)
    keys = {key for urn in map(canonical, names) if urn for key in works.keys_of(urn)}
    suggested = [
        (urn, source)
        for some in batches(keys, _A_QUERY)
        for target, source, source_type in _suggested_repeals(some)
        if (urn := canonical(target)) and not urn.fragment
        if source and force_of_type(source_type) != PROPOSED
    ]
    works.expect(urn for urn, _source in suggested)
    for urn, source in suggested:
        for work in names.intersection(map(str, works.named_by(urn))) - {source}:
            found[work].add(source)
    return {work: tuple(sorted(sources)) for work, sources in found.items()}
