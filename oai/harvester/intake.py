"""Turns a page of a source's records into submissions."""

from collections.abc import Iterator
from typing import NamedTuple

from catalog.db.bulk import batches
from catalog.formats import xml
from catalog.formats.oai_responses import datestamp
from catalog.formats.problems import Problem, warning
from catalog.imports.options import ImportOptions
from catalog.imports.xml_files import read_element, read_oai_record
from catalog.records.kinds import kind_named
from catalog.records.models import Record, Site
from catalog.records.submissions import Submission
from catalog.records.write.publishing import BATCH
from oai.harvester.answers import Entry
from oai.harvester.listing import Page
from oai.harvester.provenance import Hop, earlier_hops, write_about
from oai.models import Feed, Source


class _Held(NamedTuple):
    collection: int
    kind: str


class Intake:
    def __init__(self, source: Source, feed: Feed) -> None:
        self.source, self.kind = source, feed.kind
        self.options = ImportOptions(feed.kind)
        self.own_stem = f"oai:{Site.load().repository_identifier}:"

    def submissions(self, page: Page) -> Iterator[Submission]:
        harvested = datestamp(page.moment)
        for entries in batches(page.entries, BATCH):
            routes = [[] if e.node is None else list(earlier_hops(e.node)) for e in entries]
            names = {e.identifier for e in entries} | {h.identifier for r in routes for h in r}
            held = self._holdings(names)
            for entry, route in zip(entries, routes, strict=True):
                submission = self._read(entry, route, harvested)
                submission.collection, submission.file = self.source.collection, self.source.url
                self._screen(submission, route, held)
                yield submission

    def _holdings(self, names: set[str]) -> dict[str, _Held]:
        found = Record.objects.filter(identifier__in=names)
        rows = found.values_list("identifier", "collection", "kind")
        return {name: _Held(collection, kind) for name, collection, kind in rows}

    def _read(self, entry: Entry, route: list[Hop], harvested: str) -> Submission:
        if entry.problem:
            return Submission(self.kind, None, [entry.problem], entry.identifier, raw=entry.raw)
        if entry.deleted:
            return Submission(
                self.kind,
                identifier=entry.identifier,
                delete=True,
                tombstone_if_unknown=bool(self.kind) and ":" in entry.identifier,
            )
        assert entry.node is not None
        document = entry.metadata
        if document is None:
            return read_oai_record(entry.node, self.options)
        submission = read_element(document, self.options)
        submission.identifier, submission.supersedes = entry.identifier, True
        if submission.content is not None:
            # The one container goes with every format, and a crosswalk is an alteration.
            altered = bool(submission.problems) or len(kind_named(submission.kind).formats) > 1
            namespace = xml.namespace(document)
            last = Hop(
                self.source.url, entry.identifier, entry.datestamp, namespace, harvested, altered
            )
            submission.about = write_about([last, *route])
        return submission

    def _screen(self, submission: Submission, route: list[Hop], held: dict[str, _Held]) -> None:
        """Mark a submission as skipped if it is here already, in another collection or kind.

        A plain clash of identifiers is left for the write path to reject.
        """
        name, ours = submission.identifier, self.source.collection_id
        holder = held.get(name)
        if holder and holder.collection == ours:
            if submission.kind not in ("", holder.kind):
                _skip(submission, _other_kind(holder.kind))
        elif holder and ":" not in name:
            # `2492` is unique only at its provider, so this one gets an identifier of ours.
            submission.identifier, submission.source_key = "", name
        elif holder and submission.delete:
            _skip(submission, _foreign_deletion())
        elif (holder and (route or name.startswith(self.own_stem))) or any(
            ":" in hop.identifier and held.get(hop.identifier, _Held(ours, "")).collection != ours
            for hop in route
        ):
            _skip(submission, _returned())


def _skip(submission: Submission, reason: Problem) -> None:
    submission.skip, submission.problems = True, [reason]


def _returned() -> Problem:
    return warning(
        "already-held", "", "This record is already here in another collection, and was skipped."
    )


def _foreign_deletion() -> Problem:
    return warning(
        "deletion-foreign", "", "The record belongs to another collection, so it was not withdrawn."
    )


def _other_kind(kind: str) -> Problem:
    return warning(
        "kind-differs",
        "",
        "This record was first harvested as another kind ({kind}), and was skipped.",
        kind=kind,
    )
