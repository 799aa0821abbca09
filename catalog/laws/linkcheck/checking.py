"""Walks the Items, has their addresses visited, and keeps the verdicts."""

import datetime
import re
import time
from collections import defaultdict
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import chain, zip_longest

from django.conf import settings
from django.db import transaction
from django.db.models import Exists, OuterRef, QuerySet
from django.utils import timezone

from catalog.formats.links import is_web_address
from catalog.laws.copies import at_page
from catalog.laws.linkcheck.visiting import ROBOT, Verdict, Visit, Visitor
from catalog.laws.models import Item, LinkCheck
from catalog.records.models import Site, Status

FAILING = (Verdict.DEAD, Verdict.REFUSED)
_BATCH = 100
_HOSTS_AT_ONCE = 8
# A scheduled run stops after this; the next hour's goes on.
_SCHEDULED_SECONDS = 3000


def robot_name() -> str:
    """Make the User-Agent, which says how to reach this site."""
    contact = settings.ACERVO_BASE_URL or f"mailto:{Site.load().contact_email}"
    return f"{ROBOT} link checker (+{contact})".encode("ascii", "replace").decode()


def current_checks() -> QuerySet[LinkCheck]:
    """Return the checks of links that a published law still has."""
    still_there = Item.objects.filter(law=OuterRef("law"), url=OuterRef("url"))
    return LinkCheck.objects.filter(Exists(still_there), law__status=Status.LIVE)


def check_links(
    items: QuerySet[Item], visitor: Visitor, older_than: datetime.timedelta
) -> Iterator[LinkCheck]:
    """Visit the Items that were not checked lately, and yield the results.

    Each batch is saved as it ends, so a run that is stopped loses little.
    """
    same = LinkCheck.objects.filter(law=OuterRef("law"), url=OuterRef("url"))
    recent = same.filter(checked__gt=timezone.now() - older_than)
    due = items.filter(~Exists(recent), law__status=Status.LIVE).order_by("pk")
    last = 0
    pool = ThreadPoolExecutor(_HOSTS_AT_ONCE)
    try:
        while batch := list(due.filter(pk__gt=last)[:_BATCH]):
            last = batch[-1].pk
            batch = [item for item in batch if is_web_address(item.url)]
            urls = _taking_turns({item.url for item in batch})
            visits = pool.map(visitor.visit, (at_page(url, 1) for url in urls))
            yield from _keep(batch, dict(zip(urls, visits, strict=True)))
    finally:
        pool.shutdown(cancel_futures=True)


def _taking_turns(urls: set[str]) -> list[str]:
    """Interleave addresses by host, so that a slow host does not hold up the others."""
    by_host = defaultdict(list)
    for url in sorted(urls):
        by_host[re.split("[/?#]", url)[2]].append(url)
    return list(filter(None, chain.from_iterable(zip_longest(*by_host.values()))))


def _keep(items: list[Item], visits: dict[str, Visit]) -> list[LinkCheck]:
    """Save a batch's results in place of the earlier ones."""
    now = timezone.now()
    with transaction.atomic():
        of_these_laws = LinkCheck.objects.filter(law__in={item.law_id for item in items})
        earlier = {(check.law_id, check.url): check for check in of_these_laws}
        checks = {}
        for item in items:
            name, (verdict, reason) = (item.law_id, item.url), visits[item.url]
            since = (name in earlier and earlier[name].failing_since) or now
            checks[name] = LinkCheck(
                law_id=item.law_id,
                url=item.url,
                publisher=item.publisher,
                verdict=verdict,
                reason=reason,
                checked=now,
                failing_since=since if verdict in FAILING else None,
            )
        LinkCheck.objects.filter(pk__in=[earlier[n].pk for n in checks if n in earlier]).delete()
        return LinkCheck.objects.bulk_create(checks.values())


def check_on_schedule() -> None:
    """Check the links that are due, for as long as one scheduled run may take."""
    deadline = time.monotonic() + _SCHEDULED_SECONDS
    age = datetime.timedelta(days=settings.ACERVO_LINK_CHECK_DAYS or 0)
    items = Item.objects.filter(law__collection__mirrored=False)
    for _ in check_links(items, Visitor(robot_name()), age):
        if time.monotonic() > deadline:
            return
