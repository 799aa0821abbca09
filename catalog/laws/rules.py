"""Places, completes, checks and renders laws."""

from collections.abc import Iterator
from functools import cached_property

from msgspec.structs import replace

from catalog.formats import dublin_core, xml
from catalog.formats.lexml import record as lexml
from catalog.formats.lexml.profile import Core, Permissions, Rule, read_profile
from catalog.formats.lexml.record import LexmlRecord
from catalog.formats.lexml.rules import check_values, core_of
from catalog.formats.lexml.writer import write_record
from catalog.formats.problems import InputError, Problem, has_errors, warning
from catalog.formats.urn import Urn, canonical
from catalog.laws import crosswalk, details, profile_checks
from catalog.laws.models import Item
from catalog.profiles.configuration import stored_permissions
from catalog.profiles.models import ProfileRule
from catalog.profiles.terms import current_vocabulary
from catalog.publishers.enrolment import enrol
from catalog.publishers.models import Publisher
from catalog.records.kinds import Cataloguer, Envelope
from catalog.records.models import Collection, Door
from catalog.records.submissions import Origin

GENERAL_COLLECTION = "laws"
_LONGEST_RULE_PART = 500


class LawCataloguer(Cataloguer[LexmlRecord]):
    """Finds each law's publisher, checks it against the profile, and renders it."""

    def __init__(self, origin: Origin) -> None:
        super().__init__(origin)
        self.vocabulary = current_vocabulary(fresh=True)
        # Only an administrator decides what a publisher may publish.
        self.may_extend = origin.extend_profile and not origin.is_editor
        self.publishers: dict[int, Publisher] = {}
        self.names: dict[int, str] = {}
        self.owners: dict[int, Publisher] = {}
        for publisher in Publisher.objects.select_related("collection"):
            self._remember(publisher)
        self._declared: dict[int, tuple[Permissions | None, dict[int, str]]] = {}
        self._usable: dict[tuple[int, int], bool] = {}

    @cached_property
    def permissions(self) -> Permissions:
        return stored_permissions()

    @cached_property
    def editable(self) -> list[Collection]:
        return list(Collection.objects.editable_by(self.origin.user))

    @cached_property
    def general(self) -> Collection:
        defaults = {"name": "Legislação"}
        return Collection.objects.get_or_create(slug=GENERAL_COLLECTION, defaults=defaults)[0]

    def place(self, content: LexmlRecord, problems: list[Problem]) -> Collection | None:
        named = [i.publisher for i in content.items] + [r.publisher for r in content.relationships]
        number = next((number for number in named if number is not None), None)
        if number is not None:
            if self.may_extend and not has_errors([*problems, *check_values(content)]):
                self._enrol(number, None)
            return self.publishers[number].collection if number in self.publishers else None
        if self.origin.is_editor:
            return self.editable[0] if len(self.editable) == 1 else None
        if not (core := core_of(content.urn)):
            return None
        permitted = self.permissions.publishers(core, "D")
        if len(permitted) == 1:
            return self.publishers[min(permitted)].collection
        if self.origin.first_time("general collection"):
            problems.append(
                warning(
                    "collection-assumed",
                    "collection",
                    "Records that name no publisher went to the collection “{slug}”.",
                    slug=GENERAL_COLLECTION,
                )
            )
        return self.general

    def complete(
        self, content: LexmlRecord, collection: Collection, problems: list[Problem]
    ) -> LexmlRecord:
        content = details.with_dates_read(content, problems)
        if collection.mirrored:
            content = _without_unlisted_formats(content, problems)
        # In XML a relationship with no publisher and no Item is an error, as in the Kit.
        bare_links = not content.items and self.origin.door in (Door.ADMIN, Door.REST)
        if all(item.publisher is not None for item in content.items) and not bare_links:
            return content
        owner = self._owner(collection)
        # A harvested record in the first draft of the format names no publisher at all.
        number = owner.number if owner else 0 if collection.mirrored else None
        items = tuple(
            replace(i, publisher=number) if i.publisher is None else i for i in content.items
        )
        links = tuple(
            replace(link, publisher=number) if bare_links and link.publisher is None else link
            for link in content.relationships
        )
        return replace(content, items=items, relationships=links)

    def check(self, content: LexmlRecord, collection: Collection | None) -> list[Problem]:
        problems = [*check_values(content), *details.check(content)]
        if core := core_of(content.urn):
            problems += self._check_urn(content.urn)
        extend = self.may_extend and not has_errors(problems)
        if collection and collection.mirrored:
            permissions, names = self._declared_by(collection)
            refused = [
                profile_checks.refusal(need, names.get(need.publisher or 0))
                for need in profile_checks.needs(content)
                if permissions and not permissions.allows(need.publisher or 0, need.core, need.use)
            ]
        else:
            refused = list(self._check_profile(content, collection, extend))
            if core and collection and not content.items and not content.relationships:
                refused += self._check_without_items(core, collection, extend)
            elif not content.urn and self._lacks_publisher(content, collection):
                # Said now, or it would come a round later, once the row has its URN.
                refused.append(profile_checks.publisher_needed("url"))
        return problems + [each for n, each in enumerate(refused) if each not in refused[:n]]

    def check_new_files(self, collection: Collection) -> Iterator[Problem]:
        if collection.pk not in self.owners and self.origin.first_time("files"):
            yield profile_checks.files_need_publisher()

    def render(self, content: LexmlRecord, envelope: Envelope) -> dict[str, str]:
        urn = canonical(content.urn)
        assert urn is not None
        names = self.names
        if envelope.collection.mirrored:
            names = names | self._declared_by(envelope.collection)[1]
        statements = list(crosswalk.statements(content, urn, self.vocabulary, names))
        if content.attachments:
            # The Item of a held file is the collection's publisher's; LexML takes no other.
            owner = self.owners.get(envelope.collection.pk)
            items = (i for i in content.items if owner or i.publisher is not None)
            number = owner.number if owner else None
            named = (replace(i, publisher=number) if i.publisher is None else i for i in items)
            content = replace(content, items=tuple(named))
        return {
            lexml.PREFIX: write_record(content),
            dublin_core.PREFIX: dublin_core.write_dublin_core(statements),
        }

    def _check_urn(self, text: str) -> list[Problem]:
        try:
            urn, problems = Urn.read(text)
        except InputError as failure:
            return [failure.problem.at("urn")]
        if self.origin.first_time(("terms", urn.core)):
            unknown = profile_checks.unknown_terms(urn, self.vocabulary)
            problems += [p for p in unknown if self.origin.first_time((p.field, p.values["key"]))]
        return [*problems, *profile_checks.future_date(urn)]

    def _check_profile(
        self, content: LexmlRecord, collection: Collection | None, extend: bool
    ) -> Iterator[Problem]:
        for need in profile_checks.needs(content):
            number = need.publisher
            if number is None:
                yield profile_checks.refusal(need, None)
            elif collection and self.origin.is_editor and not self._may_use(number, collection):
                yield profile_checks.foreign_publisher(need)
            elif not self.permissions.allows(number, need.core, need.use) and not (
                extend and self._extend(self._enrol(number, collection), need.core, need.use)
            ):
                yield profile_checks.refusal(need, self.names.get(number))

    def _check_without_items(
        self, core: Core, collection: Collection, extend: bool
    ) -> list[Problem]:
        """Check a law with no Item against its collection's profile.

        The Kit does not check such a record, but it would fail once it had an Item.
        """
        owner = self._owner(collection) if extend else self.owners.get(collection.pk)
        if owner is None or self.permissions.allows(owner.number, core, "D"):
            return []
        if extend and self._extend(owner, core, "D"):
            return []
        problem = profile_checks.outside_profile(owner.name, core)
        if self.origin.is_editor:
            return [problem]
        return [problem.as_warning()] if self.origin.first_time((owner.pk, core)) else []

    def _lacks_publisher(self, content: LexmlRecord, collection: Collection | None) -> bool:
        may_find_one = collection is None and (self.may_extend or bool(self.publishers))
        return not may_find_one and any(item.publisher is None for item in content.items)

    def _may_use(self, number: int, collection: Collection) -> bool:
        """Tell whether a publisher is the editor's own, or already in the collection."""
        if (number, collection.pk) not in self._usable:
            publisher = self.publishers.get(number)
            self._usable[number, collection.pk] = bool(
                (publisher and publisher.collection in self.editable)
                or Item.objects.filter(publisher=number, law__collection=collection).exists()
            )
        return self._usable[number, collection.pk]

    def _declared_by(self, collection: Collection) -> tuple[Permissions | None, dict[int, str]]:
        """Return a harvested source's own profile, and its publishers' names."""
        if collection.pk not in self._declared:
            text = collection.declared_profile
            providers = read_profile(xml.parse(text.encode())) if text else []
            names = {each.number: each.name for p in providers for each in p.publishers}
            self._declared[collection.pk] = (Permissions.of(providers) if names else None, names)
        return self._declared[collection.pk]

    def _remember(self, publisher: Publisher) -> Publisher:
        self.publishers[publisher.number] = self.owners[publisher.collection_id] = publisher
        self.names[publisher.number] = publisher.name
        return publisher

    def _add(self, publisher: Publisher) -> None:
        self.enrolled += (self._remember(enrol(publisher)),)

    def _owner(self, collection: Collection) -> Publisher | None:
        if collection.pk not in self.owners and self.may_extend and not collection.mirrored:
            self._add(Publisher(name=collection.name, collection=collection))
        return self.owners.get(collection.pk)

    def _enrol(self, number: int, collection: Collection | None) -> Publisher:
        if number not in self.publishers:
            publisher = Publisher(number=number, name=f"Publicador {number}")
            if collection and collection.pk not in self.owners:
                publisher.collection = collection
            self._add(publisher)
        return self.publishers[number]

    def _extend(self, publisher: Publisher, core: Core, use: str) -> bool:
        if max(map(len, core)) > _LONGEST_RULE_PART:
            return False
        # An act that may be published may also be amended or repealed by the next one.
        rule = Rule(*core, "T" if use == "D" else "R")
        ProfileRule.objects.create(publisher=publisher, **rule._asdict())
        self.permissions.add(publisher.number, rule)
        return True


def _without_unlisted_formats(content: LexmlRecord, problems: list[Problem]) -> LexmlRecord:
    """Drop the formats that LexML's schema lacks, as SAPL sends them.

    It is for harvested records, which nobody here can correct.
    """
    items = list(content.items)
    for position, item in enumerate(items):
        if item.format is not None and item.format not in lexml.MEDIA_TYPES:
            items[position] = replace(item, format=None)
            problems.append(
                warning(
                    "format-dropped",
                    "format",
                    "The format “{format}” is not in LexML's list and was left out.",
                    format=item.format,
                )
            )
    return replace(content, items=tuple(items))
