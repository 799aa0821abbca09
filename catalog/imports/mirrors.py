"""Collections that copy another system (a harvested source, a Kit), and their LexML profiles."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from catalog.formats import xml
from catalog.formats.lexml.profile import (
    ProviderProfile,
    PublisherProfile,
    Rule,
    read_profile,
    write_profile,
)
from catalog.formats.problems import InputError
from catalog.imports.arguments import collection_for
from catalog.profiles.configuration import stored_profile
from catalog.records.kinds import all_kinds, kind_named
from catalog.records.models import Collection, Record
from catalog.records.submissions import Origin, Outcome, Submission
from catalog.records.write.clock import writing
from catalog.records.write.publishing import publish
from catalog.records.write.refreshing import refresh

# Always the same, so that equal profiles are equal texts.
_GENERATED = "1970-01-01T00:00:00Z"
_LONGEST_RULE_PART = 500


def mirrored_collection(slug: str, name: str) -> Collection:
    """Return the collection for a mirror, creating it or converting an empty one.

    Raises InputError for one whose records are edited here.
    """
    collection = collection_for(slug, name=name, mirrored=True)
    if not collection.mirrored:
        if collection.records.exists():
            raise InputError(
                "collection-curated",
                "The collection “{slug}” holds records that are edited here. "
                "Choose another (--collection).",
                slug=slug,
            )
        collection.mirrored = True
        collection.save(update_fields=["mirrored"])
    return collection


def is_mass_deletion(gone: int, held: int) -> bool:
    return gone * 10 > held


def _read(text: str) -> list[ProviderProfile]:
    return read_profile(xml.parse(text.encode())) if text else []


def _written(providers: list[ProviderProfile]) -> str:
    rules = any(each.rules for provider in providers for each in provider.publishers)
    return write_profile(providers, _GENERATED, public=True) if rules else ""


def _names(text: str) -> dict[int, str]:
    return {each.number: each.name for provider in _read(text) for each in provider.publishers}


def _pooled(providers: Iterable[ProviderProfile]) -> list[ProviderProfile]:
    """Merge profiles as the Kit does: each number once, under its first name, with all rules."""
    pool: dict[int, ProviderProfile] = {}
    publishers: dict[int, PublisherProfile] = {}
    for provider in providers:
        home = pool.setdefault(provider.number, replace(provider, publishers=[]))
        for each in provider.publishers:
            if each.number not in publishers:
                publishers[each.number] = replace(each, rules=[])
                home.publishers.append(publishers[each.number])
            publishers[each.number].rules += each.rules
    for each in publishers.values():
        each.rules = list(dict.fromkeys(each.rules))
    return list(pool.values())


def exposed_profile() -> list[ProviderProfile]:
    """Return our profile pooled with our sources', so that the next node accepts every record."""
    rows = Collection.objects.order_by("pk").exclude(declared_profile="", observed_profile="")
    texts = list(rows.values_list("declared_profile", "observed_profile"))
    ordered = [declared for declared, _ in texts] + [observed for _, observed in texts]
    return _pooled([*stored_profile(), *(each for text in ordered for each in _read(text))])


class Mirror:
    """Writes to a mirrored collection for the length of one run."""

    def __init__(self, collection: Collection, door: str, note: str) -> None:
        self.collection = collection
        self.origin = Origin(door, note=note, mirror=True)
        self._observed: set[tuple[int, Rule]] = set()

    def declare(self, providers: list[ProviderProfile]) -> bool:
        """Set the profile that records are checked against, and return whether it changed."""
        before, text = self.collection.declared_profile, _written(providers)
        if text == before:
            return False
        with writing():
            self.collection.declared_profile = text
            self.collection.save(update_fields=["declared_profile"])
            if not _names(before).items() <= _names(text).items() or not before:
                for kind in all_kinds():
                    held = Record.objects.filter(collection=self.collection, kind=kind.name)
                    refresh(kind, held, self.origin)
        return True

    def publish(self, submissions: Sequence[Submission]) -> list[Outcome]:
        with writing():
            outcomes = publish(submissions, self.origin)
            if not self.collection.declared_profile:
                self._observe(outcomes)
        return outcomes

    def _observe(self, outcomes: list[Outcome]) -> None:
        used = {
            permission
            for each in outcomes
            if each.result in ("created", "updated") and each.submission.content is not None
            for permission in kind_named(each.submission.kind).lexml.profile_rules(
                each.submission.content
            )
        }
        new = sorted(used - self._observed)
        if not new:
            return
        self._observed |= used
        name = self.collection.name
        publishers = [
            PublisherProfile(number, name, rules=[rule])
            for number, rule in new
            if max(map(len, rule)) <= _LONGEST_RULE_PART
        ]
        row = Collection.objects.filter(pk=self.collection.pk)
        known = _read(row.values_list("observed_profile", flat=True).get())
        pooled = _pooled([*known, ProviderProfile(0, publishers=publishers)])
        row.update(observed_profile=_written(pooled))
