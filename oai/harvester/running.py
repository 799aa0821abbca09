"""One harvest of one source."""

import datetime
import logging
from collections.abc import Iterator
from contextlib import closing

import msgspec
from django.db import InterfaceError, OperationalError, transaction
from django.utils import timezone

from catalog.db.bulk import batches
from catalog.db.locks import exclusive
from catalog.formats.oai_responses import datestamp
from catalog.formats.problems import InputError, error, warning
from catalog.imports.mirrors import Mirror, is_mass_deletion
from catalog.imports.report import Report
from catalog.records.models import Door
from catalog.records.submissions import Outcome, Submission
from catalog.records.write.cleaning import encode
from catalog.records.write.clock import writing
from catalog.records.write.curation import recheck
from catalog.records.write.publishing import BATCH
from oai.harvester import sightings
from oai.harvester.answers import EPOCH
from oai.harvester.identifying import connect, identify
from oai.harvester.intake import Intake
from oai.harvester.journal import Journal
from oai.harvester.listing import MOST_OWED, Checkpoint, Listing, Page
from oai.harvester.planning import make_plan
from oai.harvester.prefetching import prefetched
from oai.harvester.sources import adopt
from oai.harvester.transport import PASSING, Client
from oai.models import Feed, Harvest, Source

logger = logging.getLogger(__name__)

_LONGEST_RUN = datetime.timedelta(hours=24)


def harvest(source: Source, report: Report, full: bool = False, confirmed: int = 0) -> None:
    """Harvest a source, unless another process is doing so.

    `confirmed` is how many silent deletions may be applied, if that is over a tenth.
    """
    with exclusive(source.lock_name, wait=False) as got:
        if got:
            harvest_locked(source, report, full, confirmed)
        else:
            problem = error("harvest-running", "", "This source is being harvested right now.")
            report.fail(problem, source.url)


def harvest_locked(source: Source, report: Report, full: bool, confirmed: int = 0) -> None:
    """Harvest a source whose lock the caller holds, and schedule the next harvest."""
    source.refresh_from_db()
    # Under the lock, a harvest that is still marked as running has died.
    source.harvests.filter(state=Harvest.State.RUNNING).update(state=Harvest.State.INTERRUPTED)
    journal = Journal(source, report, full or source.round_is_open)
    soon, wait = False, 0
    try:
        with closing(connect(source.url)) as client:
            _Run(source, client, journal).run(full, confirmed)
        source.state = Source.State.HELD if source.held_back else Source.State.CURRENT
    except InputError as failure:
        journal.fail(failure.problem)
        source.state = Source.State.FAILED
        soon = failure.problem.code in (*PASSING, "throttled", "run-too-long")
        wait = int(failure.problem.values.get("seconds", 0))
    except (OperationalError, InterfaceError):
        raise
    except Exception as failure:
        # Or the schedule would start it again at once, for ever, ahead of the other sources.
        logger.exception("The harvest of %s failed.", source.url)
        journal.fail(
            error("fault", "", "Acervo itself failed ({cause}). See its log.", cause=repr(failure))
        )
        source.state = Source.State.FAILED
    with transaction.atomic():
        journal.end()
        source.save(update_fields=["state"])
        source.schedule(soon, wait)


class _Run:
    def __init__(self, source: Source, client: Client, journal: Journal) -> None:
        self.source, self.client, self.journal = source, client, journal
        self.mirror = Mirror(source.collection, Door.HARVEST, source.url)
        self.is_first = not source.sightings.exists()

    def run(self, full: bool, confirmed: int) -> None:
        source = self.source
        identity = identify(self.client)
        self.journal.note(identity.problems)
        source.save(update_fields=identity.describe(source))
        if identity.providers is not None and self.mirror.declare(identity.providers):
            # What the former profile refused will not be listed again.
            refused = source.collection.rejections.filter(problems_json__contains='"kit_error":6')
            again = recheck(refused, self.mirror.origin)
            passed = [each for each in again if each.result != "rejected"]
            sightings.note_sightings(source, passed)
            self.journal.count(passed)
        self.plan()
        if full:
            self.open_round()
        failures = []
        for feed in source.feeds.all():
            try:
                self.take(feed)
            except InputError as failure:
                # A fault in one list need not hold up the others; a fault of the server does.
                if failure.problem.code not in ("provider-error", "list-endless", "list-cut-short"):
                    raise
                failures.append(failure)
        if failures:
            raise failures[0]
        if source.round_is_open:
            self.close_round(confirmed)

    def plan(self) -> None:
        """Choose the source's lists again, if its settings changed or no record has come yet.

        Otherwise the plan stays, since records cannot change their kind.
        """
        source = self.source
        stale = not source.feeds.filter(wishes=source.wishes).exists()
        if stale or (self.is_first and source.state != Source.State.NEW):
            plan = make_plan(self.client, source.kind, source.prefix, source.set_spec)
            if stale or plan.choices != list(
                source.feeds.values_list("prefix", "set_spec", "kind")
            ):
                adopt(source, plan)

    @transaction.atomic
    def open_round(self) -> None:
        """Start a full harvest."""
        self.source.round += 1
        self.source.round_is_open = True
        self.source.save(update_fields=["round", "round_is_open"])
        self.source.feeds.update(mark=None, checkpoint="", fell_short=False)

    def listing(self, feed: Feed, mark: datetime.datetime | None) -> Listing:
        source, since = self.source, ""
        if mark:
            overlap = source.overlap if source.takes_seconds else max(source.overlap, 24 * 3600)
            since = datestamp(max(EPOCH, mark - datetime.timedelta(seconds=overlap)))
            since = since if source.takes_seconds else since[:10]
        return Listing(self.client, feed.prefix, feed.set_spec, since, source.is_minimal)

    def take(self, feed: Feed) -> None:
        listing = self.listing(feed, feed.mark)
        resumed = msgspec.json.decode(feed.checkpoint, type=Checkpoint) if feed.checkpoint else None
        try:
            self.store(feed, listing.pages(resumed))
        except InputError as failure:
            if failure.problem.code in ("list-endless", "format-unreadable"):
                self.source.feeds.filter(pk=feed.pk).update(checkpoint="")
            raise
        if earlier := [name for name in feed.owed if name not in listing.owed]:
            self.store(feed, listing.fetch(earlier, persist=True))
        progress = listing.progress
        if progress.shortfall:
            problem = warning(
                "list-short",
                "",
                "The provider's list has {count} records fewer than it announced.",
                count=progress.shortfall,
            )
            self.journal.note([problem])
        if feed.mark is None:
            feed.fell_short = bool(progress.shortfall)
        if not progress.is_doubtful:
            feed.mark = listing.started
        feed.checkpoint, feed.owed = "", listing.owed[:MOST_OWED]
        feed.save()

    def store(self, feed: Feed, pages: Iterator[Page], only_missing: bool = False) -> None:
        intake, report = Intake(self.source, feed), self.journal.report
        before = report.read
        with closing(prefetched(pages)) as coming:
            for page in coming:
                if only_missing:
                    page = Page(sightings.among_missing(self.source, page.entries), page.moment)
                elif page.size:
                    report.expected = before + page.size
                submissions = list(intake.submissions(page))
                self.check_format(submissions)
                self.journal.note(page.problems)
                # A page and its checkpoint are one transaction.
                with writing():
                    outcomes = self.publish(submissions)
                    if page.checkpoint:
                        feed.checkpoint = encode(page.checkpoint) if page.checkpoint.token else ""
                        feed.save(update_fields=["checkpoint"])
                self.journal.count(outcomes)
                if timezone.now() - self.journal.harvest.started > _LONGEST_RUN:
                    raise InputError(
                        "run-too-long", "The harvest stopped after a day; the next one goes on."
                    )

    def check_format(self, submissions: list[Submission]) -> None:
        """Stop at a page in a format that cannot be read, before it fills the rejection queue."""
        live = [each for each in submissions if not each.delete]
        self.is_first &= all(each.content is None for each in live)
        unknown = [p for each in live for p in each.problems if p.code == "format-unknown"]
        if self.is_first and live and len(unknown) == len(live):
            raise InputError(
                "format-unreadable",
                "The provider sends “{root}” records, which cannot be read here. "
                "Choose another format (--prefix).",
                root=unknown[0].values.get("root", ""),
            )

    def publish(self, submissions: list[Submission]) -> list[Outcome]:
        outcomes = self.mirror.publish(submissions)
        sightings.note_sightings(self.source, (o for o in outcomes if not o.submission.skip))
        return outcomes

    def close_round(self, confirmed: int) -> None:
        """End a full harvest: withdraw the records no longer listed, or hold that back."""
        source, missing = self.source, sightings.missing(self.source)
        if missing.exists():
            # A list that changes while it is read can skip a record, so each is looked for twice.
            for feed in source.feeds.all():
                self.store(feed, self.listing(feed, None).pages(), only_missing=True)
        gone, held = missing.count(), sightings.live(source).count()
        doubtful = is_mass_deletion(gone, held) or source.feeds.filter(fell_short=True).exists()
        source.held_back = gone if doubtful and gone > confirmed else 0
        if source.held_back:
            problem = warning(
                "deletions-held",
                "",
                "The provider no longer lists {gone} of its {held} records. That may be a fault, "
                "so none was withdrawn. Confirm it in the admin, or with --confirm-deletions.",
                gone=gone,
                held=held,
            )
            self.journal.note([problem])
        else:
            names = missing.order_by("record").values_list("record__identifier", flat=True)
            for batch in batches(list(names), BATCH):
                deletions = [Submission(identifier=n, delete=True, file=source.url) for n in batch]
                self.journal.count(self.mirror.publish(deletions))
        source.round_is_open, source.last_full = False, timezone.now()
        source.save(update_fields=["round_is_open", "last_full", "held_back"])
