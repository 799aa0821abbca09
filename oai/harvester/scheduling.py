"""Harvests the sources whose time has come."""

import datetime
import logging
from contextlib import nullcontext

from django.db.models import Q
from django.utils import timezone

from catalog.db.locks import exclusive
from catalog.imports.report import Report
from oai.harvester.running import harvest_locked
from oai.models import Harvest, Source

logger = logging.getLogger(__name__)


def _needs_full(source: Source) -> bool:
    first = source.harvests.last()
    since = source.last_full or (first and first.started)
    if not (source.full_every and since) or source.round_is_open:
        return False
    return timezone.now() - since >= datetime.timedelta(source.full_every)


def harvest_due(report: Report | None = None) -> None:
    """Harvest the sources that are due, and those whose last harvest was killed.

    One that is being harvested is passed over.
    """
    waiting = Q(due__lte=timezone.now()) | Q(harvests__state=Harvest.State.RUNNING)
    with nullcontext(report) if report else Report() as told:
        for pk in list(Source.objects.filter(waiting).values_list("pk", flat=True).distinct()):
            source = Source.objects.filter(pk=pk).first()
            if source is None:
                continue
            with exclusive(source.lock_name, wait=False) as got:
                if got and Source.objects.filter(waiting, pk=pk).exists():
                    harvest_locked(source, told, _needs_full(source))
                    if report is None and source.state == Source.State.FAILED:
                        logger.warning("The harvest of %s failed; see its history.", source.url)
