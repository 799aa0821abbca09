"""Records many repeals at once: by one act, or as the status of each where none is known."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cached_property

import msgspec

from catalog.db.bulk import batches
from catalog.formats.lexml import record as lexml
from catalog.formats.lexml.force import IN_FORCE, REPEALED, force_of_type
from catalog.formats.lexml.profile import Permissions
from catalog.formats.lexml.rules import core_of
from catalog.formats.urn import Urn, canonical
from catalog.laws.fields import FIELDS
from catalog.laws.force.pasted_lists import PART, WHOLE, Listed, read_list, unread_lines
from catalog.laws.models import Law, Repeal
from catalog.laws.works import Works, laws_of, live_laws
from catalog.profiles.configuration import stored_permissions
from catalog.publishers.models import Publisher
from catalog.records.models import Collection
from catalog.records.submissions import Origin, Outcome, Submission
from catalog.records.write.cleaning import digest
from catalog.records.write.publishing import BATCH, publish

STATUS = "Revogada"
_MOST_CANDIDATES = 10
_MOST_ISSUERS = 4
_LAWS_SAMPLED = 2000


class Verdict(StrEnum):
    """What becomes of a cited act, in the order of the preview."""

    FOUND = "found"
    AMBIGUOUS = "ambiguous"
    MENTIONED = "mentioned"
    NOT_FOUND = "not-found"
    NOT_THEIRS = "not-theirs"
    PARTIAL = "partial"
    NO_ACT = "no-act"
    ALREADY = "already"


@dataclass
class Entry:
    """One act that a citation names, or may name."""

    wording: str
    # The catalog's name for it, or else the name as cited; with the provisions cited.
    target: Urn
    relationship: str
    laws: list[Law]
    verdict: Verdict = Verdict.FOUND
    # Whether the editor may ask for it to be recorded.
    is_optional: bool = False

    @property
    def key(self) -> str:
        return digest(str(self.target), self.relationship)[:16]


@dataclass
class Plan:
    """What a pasted text would record. Nothing is written before `record`."""

    text: str
    # Its laws say whose acts the citations mean, where there is no repealing act.
    collection: Collection
    act: Law | None
    origin: Origin
    works: Works = field(default_factory=Works)

    @cached_property
    def _readings(self) -> list[list[Listed]]:
        """Read the text once for each issuer that it may come from."""
        if self.act:
            homes = [canonical(self.act.work)]
        else:
            latest = live_laws().filter(collection=self.collection).order_by("-sequence")
            rows = latest.values_list("locality", "authority", "type")[:_LAWS_SAMPLED]
            issuers = Counter((a, b) for a, b, name in rows if force_of_type(name) == IN_FORCE)
            commonest = issuers.most_common(_MOST_ISSUERS)
            homes = [canonical(f"urn:lex:{a}:{b}:lei") for (a, b), _count in commonest]
        return [read_list(self.text, home, self.works.vocabulary) for home in homes or [None]]

    @property
    def unread(self) -> list[str]:
        return unread_lines(self.text, self._readings[0])

    @cached_property
    def entries(self) -> list[Entry]:
        alike: dict[int, list[Listed]] = defaultdict(list)
        for listed in (each for reading in self._readings for each in reading):
            alike[listed.citation.start].append(listed)
        self.works.expect(u for group in alike.values() for e in group for u in e.citation.readings)
        cited = [(group, self._named(group)) for _start, group in sorted(alike.items())]
        records = defaultdict(list)
        for some in batches({str(work) for _group, named in cited for work in named}, BATCH):
            for law in laws_of(some):
                records[law.work].append(law)
        entries: dict[str, Entry] = {}
        for group, named in cited:
            (citation, name), places = group[0], {each.citation.urn.locality for each in group}
            relationship = PART if name == PART or citation.urn.fragment else WHOLE
            for work in named or [citation.urn.work]:
                target = replace(work, fragment=citation.urn.fragment)
                entry = Entry(citation.text, target, relationship, records[str(work)])
                # A city's “Lei 5” is not the federal one just because only that one is here.
                is_sure = len(named) == 1 and work.locality in places
                entry.verdict = self._verdict(entry, is_sure, name in (WHOLE, PART))
                entry.is_optional = entry.verdict in (Verdict.AMBIGUOUS, Verdict.MENTIONED) or (
                    entry.verdict == Verdict.NOT_FOUND and bool(self.act) and self._is_theirs(entry)
                )
                if entry.key not in entries or entry.verdict == Verdict.FOUND:
                    entries[entry.key] = entry
        return list(entries.values())

    def _named(self, readings: list[Listed]) -> list[Urn]:
        found = (work for each in readings for work in self.works.cited_by(each.citation)[1])
        return list(dict.fromkeys(found))[:_MOST_CANDIDATES]

    def _verdict(self, entry: Entry, is_sure: bool, is_object: bool) -> Verdict:
        act, target = self.act, entry.target
        if force_of_type(target.type) != IN_FORCE:
            return Verdict.NO_ACT
        if act and (str(target.work) == act.work or (target.year or 0) > (act.year or 9999)):
            return Verdict.NO_ACT
        if self._is_recorded(entry):
            return Verdict.ALREADY
        if not entry.laws:
            return Verdict.NOT_FOUND
        if not self._is_theirs(entry):
            return Verdict.NOT_THEIRS
        if entry.relationship == PART and not act:
            return Verdict.PARTIAL
        if not is_object:
            return Verdict.MENTIONED
        return Verdict.FOUND if is_sure else Verdict.AMBIGUOUS

    def _is_recorded(self, entry: Entry) -> bool:
        """Tell whether there is nothing to add. A status alone still lacks its repealing act."""
        is_repealed = bool(entry.laws) and all(law.force == REPEALED for law in entry.laws)
        if not self.act:
            return is_repealed
        if (entry.target, entry.relationship) in self._stated:
            return True
        return is_repealed and entry.laws[0].pk in self._repealed_by_acts

    @cached_property
    def _stated(self) -> set[tuple[Urn | None, str | None]]:
        links = self.act.data.relationships if self.act else ()
        return {(canonical(link.urn), link.type) for link in links}

    @cached_property
    def _repealed_by_acts(self) -> set[int]:
        places = {u.locality for listed in self._readings[0] for u in listed.citation.readings}
        rows = Repeal.objects.filter(type=WHOLE, is_certain=True, law__locality__in=places)
        return set(rows.values_list("law", flat=True))

    def _is_theirs(self, entry: Entry) -> bool:
        """A status is set on one's own records; a relationship needs the profile's permission."""
        if not self.act:
            return any(law.collection_id in self._editable for law in entry.laws)
        core = core_of(str(entry.target))
        may_extend = self.origin.extend_profile and not self.origin.is_editor
        return may_extend or bool(core and self._permissions.allows(self._publisher, core, "R"))

    @cached_property
    def _permissions(self) -> Permissions:
        return stored_permissions()

    @cached_property
    def _publisher(self) -> int:
        assert self.act is not None
        owner = Publisher.objects.filter(collection=self.act.collection_id).first()
        named = [item.publisher for item in self.act.data.items[:1]]
        return (named and named[0]) or (owner.number if owner else 0)

    @cached_property
    def _editable(self) -> set[int]:
        own = Collection.objects.editable_by(self.origin.user).filter(mirrored=False)
        return set(own.values_list("pk", flat=True))

    @property
    def fingerprint(self) -> str:
        """Return a digest that changes whenever the preview would."""
        shown = [(entry.key, str(entry.verdict)) for entry in self.entries]
        return digest(self.act.pk if self.act else 0, shown)

    def wanted(self, chosen: set[str]) -> list[Entry]:
        """List what was found, and the optional entries whose `key` is among `chosen`."""
        return [
            entry
            for entry in self.entries
            if entry.verdict == Verdict.FOUND or (entry.is_optional and entry.key in chosen)
        ]

    def record(self, entries: list[Entry]) -> list[Outcome]:
        """Publish the repeals in one transaction, as one run."""
        if self.act:
            added = (lexml.Relationship(str(e.target), e.relationship) for e in entries)
            links = (*self.act.data.relationships, *added)
            edits = [(self.act, msgspec.structs.replace(self.act.data, relationships=links))]
        else:
            edits = [
                (law, FIELDS.with_values(law.data, {"legal_status": STATUS}))
                for entry in entries
                for law in entry.laws
                if law.collection_id in self._editable and law.force != REPEALED
            ]
        submissions = [
            Submission(
                law.kind,
                content,
                identifier=law.identifier,
                replaces=True,
                expected_sequence=law.sequence,
            )
            for law, content in edits
        ]
        return publish(submissions, self.origin)
