"""The day on which a repeal takes effect, where the repealing act's text is here to tell it."""

from collections.abc import Collection, Iterable

from catalog.db.bulk import batches
from catalog.formats.acts.amendments.effect import day_of_effect
from catalog.formats.urn import Urn, canonical
from catalog.laws.amending.models import SuggestedChange
from catalog.laws.models import Repeal
from catalog.laws.works import Works

_BATCH = 500


class RepealDays:
    """What the texts of some acts say of the whole acts that they repeal."""

    def __init__(self, sources: Iterable[int], works: Works) -> None:
        self._works = works
        self._days: dict[tuple[int, str], str] = {}
        for some in batches(set(sources), _BATCH):
            rows = SuggestedChange.objects.filter(source__in=some, is_reviewable=False)
            for row in rows.select_related("source"):
                change, act = row.as_read, row.source
                signed, published = Urn.parse(act.work).date, act.data.gazette_date or ""
                if when := day_of_effect(change.effect, signed, published):
                    self._days[act.pk, row.target_key] = when.day.isoformat()

    def after(self, day: str, source: int, target: str) -> str:
        """Return the ISO day of an act's repeal of `target` if it is later than `day`, or ""."""
        urn = canonical(target) if self._days else None
        keys = self._works.keys_of(urn) if urn else ()
        starts = max((self._days.get((source, key), "") for key in keys), default="")
        # A month or a year lasts to its end.
        return starts if starts[: len(day)] > day else ""


def repealing_later(ids: Collection[int], day: str, works: Works) -> set[str]:
    """List the works whose repeal of these laws takes effect only after a day."""
    rows = list(Repeal.objects.filter(law__in=ids).values_list("source", "target", "source__work"))
    days = RepealDays((source for source, _target, _work in rows), works)
    return {work for source, target, work in rows if days.after(day, source, target)}
