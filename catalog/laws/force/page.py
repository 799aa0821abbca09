"""What a law's page says of its force, and of the force of the acts that it links to."""

from collections.abc import Iterable
from typing import Any

from catalog.formats import attachments
from catalog.formats.dates import in_portuguese
from catalog.formats.lexml.force import EXPIRED, REPEALED, has_passed
from catalog.formats.urn import Urn, canonical
from catalog.laws.fields import FIELDS
from catalog.laws.force.marks import force_of, force_of_works
from catalog.laws.models import Repeal
from catalog.laws.relations import MOST_LINKS, Link, titles_of
from catalog.records.models import Record


def force_context(record: Record) -> dict[str, Any]:
    """Gather what `laws/force_notices.html` shows: the force, and the reasons for it."""
    force = force_of([record])[record.pk]
    ended: dict[str, dict[str, str]] = {}
    if force.value in (REPEALED, EXPIRED):
        rows = Repeal.objects.filter(law=record.pk, is_certain=True, waits_until="")
        rows = rows.order_by("source__date")
        for name, work, title in rows.values_list("type", "source__work", "source__label"):
            ended.setdefault(name, {})[work] = title
    end = FIELDS["end_date"].value(record.data)
    return {
        "force": force,
        "repealed_by": _links(ended.get("revoga", {})),
        "annulled_by": _links(ended.get("declara.inconstitucional", {})),
        "possibly_repealed_by": _links(dict(titles_of(force.possibly_repealed_by[:MOST_LINKS]))),
        "legal_status": FIELDS["legal_status"].value(record.data),
        "ended_on": in_portuguese(end) if has_passed(end, attachments.today()) else "",
    }


def coming_repeals(record: Record) -> list[tuple[Link, str]]:
    """List the acts whose repeal of a law has yet to take effect, each with its day in words."""
    rows = Repeal.objects.filter(law=record.pk, is_certain=True).exclude(waits_until="")
    found = rows.values_list("waits_until", "source__work", "source__label")
    return [
        (link, in_portuguese(day))
        for day, work, title in sorted(set(found))
        for link in _links({work: title})
    ]


def _links(titles: dict[str, str]) -> list[Link]:
    return [Link(urn, title) for work, title in titles.items() if (urn := canonical(work))]


def mark_links(groups: Iterable[list[Link]], own: Urn) -> None:
    """Give each link to another act that act's force, with one look-up for all the lists."""
    groups = list(groups)
    forces = force_of_works({str(link.urn.work) for g in groups for link in g} - {str(own.work)})
    for group in groups:
        group[:] = [link._replace(force=forces.get(str(link.urn.work))) for link in group]
