"""Mirrors a Kit's database in a collection."""

import hashlib
from contextlib import suppress

from django.utils import timezone

from catalog.db import bulk
from catalog.db.locks import exclusive
from catalog.formats import xml
from catalog.formats.problems import InputError, warning
from catalog.imports.kit.connections import Address, read_address
from catalog.imports.kit.models import KitDatabase, KitRow
from catalog.imports.kit.reading import kit_options, read_row, set_spec
from catalog.imports.kit.tables import Row, Tables, open_tables
from catalog.imports.mirrors import Mirror, is_mass_deletion, mirrored_collection
from catalog.imports.report import Report
from catalog.profiles.configuration import stored_profile
from catalog.records.models import Door, NamedSet, Rejection, Status
from catalog.records.submissions import IdSet, Submission
from catalog.records.write.cleaning import is_usable_identifier
from catalog.records.write.clock import writing
from catalog.records.write.publishing import BATCH

DEFAULT_COLLECTION = "kit"
# This many vanished rows are withdrawn without asking, however small the table.
_FEW = 10


def sync(address: Address, report: Report, slug: str | None, confirmed: bool) -> KitDatabase:
    """Publish the Kit's new and changed rows, and withdraw those that are gone.

    Raises InputError, having kept the pages that were finished.
    """
    with exclusive(f"kit {address}", wait=False) as got:
        if not got:
            raise InputError("kit-running", "This database is being read right now.")
        known = KitDatabase.objects.filter(name=str(address))
        try:
            with open_tables(address) as tables:
                database = _enrolled(address, known.first(), slug)
                _Sync(database, tables, report).run(confirmed)
        except InputError as failure:
            known.update(trouble=failure.problem.message)
            raise
    return database


def sync_due() -> None:
    for database in KitDatabase.objects.filter(due__lte=timezone.now()).exclude(url=""):
        # First, so that a run that dies is not started again at once.
        database.schedule()
        # The reason is kept as the database's `trouble`.
        with Report() as report, suppress(InputError):
            sync(read_address(database.url), report, None, confirmed=False)


def release(database: KitDatabase) -> None:
    """Stop mirroring a Kit's database: its records are edited here from now on."""
    with writing():
        collection = database.collection
        database.delete()
        if not (collection.kits.exists() or collection.sources.exists()):
            collection.mirrored, collection.declared_profile = False, ""
            collection.save(update_fields=["mirrored", "declared_profile"])


def _enrolled(address: Address, known: KitDatabase | None, slug: str | None) -> KitDatabase:
    if known is None:
        collection = mirrored_collection(slug or DEFAULT_COLLECTION, "LexML Kit")
        return KitDatabase.objects.create(name=str(address), collection=collection, interval=0)
    if slug not in (None, known.collection.slug):
        raise InputError(
            "kit-collection",
            "This database's records are in the collection “{slug}”, and records never move.",
            slug=known.collection.slug,
        )
    return known


def _digest(row: Row) -> str:
    """Hash a row's content. The timestamp plays no part: programs forget to touch it."""
    start = f"{row.deleted} {row.set_spec!a} ".encode()
    return hashlib.blake2b(start + row.xml, digest_size=16).hexdigest()


class _Sync:
    def __init__(self, database: KitDatabase, tables: Tables, report: Report) -> None:
        self.database, self.tables, self.report = database, tables, report
        self.mirror = Mirror(database.collection, Door.KIT, database.name)
        self.options, self.seen = kit_options(), IdSet()
        self.sets: set[str] = {""}

    def run(self, confirmed: bool) -> None:
        database = self.database
        self.mirror.declare(stored_profile())
        if not database.collection.declared_profile:
            problem = warning(
                "kit-trusted",
                "",
                "There is no profile here yet, so the rows were not checked against one. "
                "Import the Kit's lexml_nbconfig.xml.",
            )
            self.report.note(problem, database.name)
        self.name_sets()
        self.report.expected = self.tables.count()
        last_known = database.rows.order_by("pk").values_list("pk", flat=True).last() or 0
        for rows in self.tables.pages():
            self.take(rows)
        database.trouble = self.withdraw_vanished(last_known, confirmed)
        database.synced = timezone.now()
        database.save(update_fields=["trouble", "synced"])

    def name_sets(self) -> None:
        stored = dict(NamedSet.objects.values_list("spec", "name"))
        for written, name in self.tables.sets().items():
            spec, name = set_spec(written), xml.without_forbidden(name or written)[:255]
            if spec and stored.get(spec) != name:
                NamedSet.objects.update_or_create(spec=spec, defaults={"name": name})

    def take(self, rows: list[Row]) -> None:
        digests = {row.identifier: _digest(row) for row in rows}
        found = self.database.rows.filter(identifier__in=filter(is_usable_identifier, digests))
        known = {
            n: (pk, digest) for n, pk, digest in found.values_list("identifier", "pk", "digest")
        }
        for pk, _ in known.values():
            self.seen.add(pk)
        same = {name for name, (_, digest) in known.items() if digest == digests[name]}
        self.report.counts["unchanged"] += len(same)
        has_profile = bool(self.database.collection.declared_profile)
        submissions = [
            read_row(r, self.options, has_profile) for r in rows if r.identifier not in same
        ]
        if not submissions:
            return
        with writing():
            for spec in {each.named_set or "" for each in submissions} - self.sets:
                self.sets.add(spec)
                NamedSet.objects.get_or_create(spec=spec, defaults={"name": spec})
            read = {
                name: "" if result == "rejected" else digests[name]
                for name, result in self.publish(submissions).items()
                if name and is_usable_identifier(name)
            }
            bulk.update(KitRow, ["digest"], [(read[n], known[n][0]) for n in read if n in known])
            new = [(self.database.pk, name, read[name]) for name in read if name not in known]
            bulk.insert(KitRow, ("database_id", "identifier", "digest"), new)

    def publish(self, submissions: list[Submission]) -> dict[str, str]:
        for each in submissions:
            each.collection, each.file = self.database.collection, self.database.name
        outcomes = self.mirror.publish(submissions)
        for outcome in outcomes:
            self.report.count(outcome)
        return {outcome.submission.identifier: outcome.result for outcome in outcomes}

    def withdraw_vanished(self, last_known: int, confirmed: bool) -> str:
        """Withdraw the records of rows removed with DELETE, against the Kit's rules.

        Returns the reason if it holds the deletions back.
        """
        earlier = self.database.rows.filter(pk__lte=last_known).values_list("pk", flat=True)
        gone = [pk for pk in earlier.iterator() if pk not in self.seen]
        many = len(gone) > _FEW and is_mass_deletion(len(gone), earlier.count())
        if gone and (many or not self.report.expected) and not confirmed:
            problem = warning(
                "deletions-held",
                "",
                "{gone} rows have vanished from registro_item. The table may be in mid-reload, so "
                "no record was withdrawn. Confirm it with --confirm-deletions.",
                gone=len(gone),
            )
            self.report.note(problem, self.database.name)
            return problem.message
        collection = self.database.collection
        for ids in bulk.batches(gone, BATCH):
            rows = KitRow.objects.filter(pk__in=ids)
            names = list(rows.values_list("identifier", flat=True))
            with writing():
                live = collection.records.filter(identifier__in=names, status=Status.LIVE)
                self.publish([Submission(identifier=r.identifier, delete=True) for r in live])
                waiting = collection.rejections.filter(state=Rejection.State.OPEN)
                waiting.filter(identifier__in=names).update(state=Rejection.State.DISMISSED)
                rows.delete()
        return ""
