"""Walks one list to its end, round the ways that providers fail. It touches no database."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass, field

import msgspec
from msgspec.structs import replace

from catalog.formats.problems import InputError, Problem, warning
from oai.harvester.answers import Answer, Entry
from oai.harvester.progress import Progress
from oai.harvester.transport import Client

# Some versions of SAPL fail without `from`, and a declared earliestDatestamp may be too late.
LONG_AGO = "1500-01-01"
_RESTARTS = 2
_FAILURES_IN_A_ROW = 10
MOST_OWED = 1000


class Checkpoint(msgspec.Struct, frozen=True):
    """Where a list stands after a page."""

    # The first page's responseDate.
    started: datetime.datetime
    token: str = ""
    received: int = 0
    # Whether the whole repository is being listed, to pick a set's records from it here.
    picking: bool = False


@dataclass
class Page:
    entries: list[Entry]
    moment: datetime.datetime
    # None leaves the checkpoint where it is.
    checkpoint: Checkpoint | None = None
    size: int = 0
    problems: list[Problem] = field(default_factory=list)


def _is_bad_token(failure: InputError) -> bool:
    return failure.problem.values.get("code") == "badResumptionToken"


def _is_bad_page(failure: InputError) -> bool:
    """Tell a broken page from an outage. One record that cannot be written breaks its page."""
    problem = failure.problem
    return problem.values.get("status") == "500" or problem.code in (
        "response-incomplete",
        "response-too-large",
    )


class Listing:
    def __init__(
        self, client: Client, prefix: str, set_spec: str, since: str, needs_from: bool
    ) -> None:
        self.client, self.prefix, self.set_spec = client, prefix, set_spec
        self.since = since or (LONG_AGO if needs_from else "")
        self.progress = Progress()
        self.started: datetime.datetime | None = None
        # Identifiers that the provider lists and could not deliver.
        self.owed: list[str] = []

    def pages(self, checkpoint: Checkpoint | None = None) -> Iterator[Page]:
        """Yield the list's pages, from a checkpoint if it works. Raises InputError if cut short."""
        if checkpoint:
            try:
                yield from self._follow("ListRecords", checkpoint.picking, checkpoint)
                return
            except InputError as failure:
                # Tokens expire, and providers say so in many ways.
                refused = failure.problem.code in ("provider-error", "http-error")
                if not (refused or _is_bad_page(failure)):
                    raise
        try:
            yield from self._from_the_start()
        except InputError as failure:
            if not (_is_bad_page(failure) or _is_bad_token(failure)):
                raise
            try:
                yield from self._one_by_one()
            except InputError:
                raise failure from None

    def _from_the_start(self) -> Iterator[Page]:
        for restarts in range(_RESTARTS + 1):
            try:
                # SobekCM refuses its own tokens in a set, so the last try does without.
                picking = bool(self.set_spec) and restarts == _RESTARTS
                yield from self._follow("ListRecords", picking)
                return
            except InputError as failure:
                if restarts == _RESTARTS or not _is_bad_token(failure):
                    raise

    def _follow(
        self, verb: str, picking: bool = False, resumed: Checkpoint | None = None
    ) -> Iterator[Page]:
        self.progress.restart(resumed.received if resumed else 0)
        if resumed:
            answer, place = self.client.ask(verb, {"resumptionToken": resumed.token}), resumed
            if answer.errors:
                raise answer.refusal()
        else:
            answer = self._first(verb, "" if picking else self.set_spec)
            place = Checkpoint(answer.moment, picking=picking)
        self.started = place.started
        while True:
            self._check(verb, answer, place)
            goes_on = self.progress.note(answer, delivered=verb == "ListRecords")
            place = replace(place, token=answer.token * goes_on, received=self.progress.received)
            entries = [
                entry
                for entry in answer.entries
                if not picking or entry.problem or entry.is_in(self.set_spec)
            ]
            yield Page(entries, answer.moment, place, answer.size, answer.problems)
            if not place.token:
                return self.progress.check_end()
            answer = self.client.ask(verb, {"resumptionToken": place.token})

    def _first(self, verb: str, set_spec: str) -> Answer:
        def ask(since: str, attempts: int = 0) -> Answer:
            arguments = {"metadataPrefix": self.prefix, "from": since, "set": set_spec}
            return self.client.ask(verb, arguments, attempts)

        try:
            answer = ask(self.since)
        except InputError as failure:
            if self.since or not _is_bad_page(failure):
                raise
            return ask(LONG_AGO, attempts=1)
        # Every provider must take a day, whatever granularity it declares.
        retry = "badArgument" in answer.errors and "T" in self.since
        return ask(self.since[:10]) if retry else answer

    def _check(self, verb: str, answer: Answer, place: Checkpoint) -> None:
        if answer.errors.keys() - {"noRecordsMatch"}:
            raise answer.refusal()
        # After a token, the Kit ends a list with an envelope that holds nothing.
        ends = not answer.verb and (answer.errors or place.token)
        if not (ends or answer.verb in (verb, verb.replace("ListRecords", "GetRecord"))):
            raise InputError(
                "not-a-list",
                "Asked for {verb}, the provider answered with “{found}”.",
                verb=verb,
                found=answer.verb,
            )

    def _one_by_one(self) -> Iterator[Page]:
        """Finish a broken list with ListIdentifiers and GetRecord."""
        notice = warning(
            "one-by-one",
            "",
            "The provider could not finish its list, so the rest was fetched record by record.",
        )
        # Records that came before this second list began are as old as the first.
        earlier = self.started
        # Whole, before its tokens expire.
        missing = [
            Entry(entry.identifier, entry.datestamp, entry.deleted)
            for page in self._follow("ListIdentifiers")
            for entry in page.entries
            if entry.identifier and not self.progress.has(entry.identifier)
        ]
        assert self.started
        self.started = min(earlier or self.started, self.started)
        yield Page([entry for entry in missing if entry.deleted], self.started, problems=[notice])
        yield from self.fetch([entry.identifier for entry in missing if not entry.deleted])

    def fetch(self, identifiers: list[str], persist: bool = False) -> Iterator[Page]:
        """Yield pages of records fetched with GetRecord.

        Unless told to persist, it takes many failures in a row for an outage.
        """
        failures, page = 0, Page([], datetime.datetime.now(datetime.UTC))
        for identifier in identifiers:
            arguments = {"identifier": identifier, "metadataPrefix": self.prefix}
            try:
                answer = self.client.ask("GetRecord", arguments, attempts=1 if persist else 2)
                if answer.errors.keys() - {"idDoesNotExist", "cannotDisseminateFormat"}:
                    raise answer.refusal()
            except InputError as failure:
                failures += 1
                outage = failures >= _FAILURES_IN_A_ROW and not persist
                if outage or len(self.owed) >= MOST_OWED or not _is_bad_page(failure):
                    raise
                self.owed.append(identifier)
                page.entries.append(Entry(identifier, problem=failure.problem))
                continue
            failures, page.moment = 0, min(page.moment, answer.moment)
            page.entries += answer.entries
            if len(page.entries) >= 100:
                yield page
                page = Page([], answer.moment)
        yield page
