"""The stored providers, publishers and rules, to and from the profile file's shape."""

from collections import Counter
from collections.abc import Iterable

from catalog.formats.lexml.profile import Permissions, ProviderProfile, PublisherProfile, Rule
from catalog.formats.problems import Problem, warning
from catalog.profiles.models import ProfileRule
from catalog.publishers.enrolment import enrol
from catalog.publishers.models import Provider, Publisher
from catalog.records.models import Collection
from catalog.records.submissions import Origin
from catalog.records.write.clock import writing
from catalog.records.write.refreshing import refresh_showing

_RULE = ("locality", "authority", "type", "scope")
_PROVIDER = ("name", "type", "base_url", "contact_number", "contact_email")
_PUBLISHER = ("name", "acronym", "contact_number", "contact_email")


def _rules() -> list[tuple[int, Rule]]:
    found = ProfileRule.objects.values_list("publisher__number", *_RULE)
    return [(number, Rule(*rule)) for number, *rule in found]


def stored_permissions() -> Permissions:
    return Permissions(_rules())


def stored_profile() -> list[ProviderProfile]:
    providers = {
        each.pk: ProviderProfile(each.number, **{name: getattr(each, name) for name in _PROVIDER})
        for each in Provider.objects.all()
    }
    publishers = {}
    for each in Publisher.objects.order_by("number"):
        values = {name: getattr(each, name) for name in _PUBLISHER}
        publishers[each.number] = PublisherProfile(each.number, **values)
        providers[each.provider_id].publishers.append(publishers[each.number])
    for number, rule in _rules():
        publishers[number].rules.append(rule)
    return list(providers.values())


def store_profile(
    providers: list[ProviderProfile],
    origin: Origin,
    problems: list[Problem],
    collection: Collection | None = None,
) -> Counter[str]:
    """Store a profile file's providers, publishers and rules; count the publishers by result.

    The file has the last word on the publishers that it lists.
    """
    counts: Counter[str] = Counter()
    pooled: dict[int, tuple[Provider, PublisherProfile, list[Rule]]] = {}
    with writing():
        for profile in providers:
            values = {name: getattr(profile, name) for name in _PROVIDER}
            provider, _ = Provider.objects.update_or_create(number=profile.number, defaults=values)
            for each in profile.publishers:
                counts["skipped"] += each.number in pooled
                pooled.setdefault(each.number, (provider, each, []))[2].extend(each.rules)
        if len(pooled) > 1 or Publisher.objects.filter(collection=collection).exists():
            collection = None
        for provider, each, rules in pooled.values():
            publisher = Publisher.objects.filter(number=each.number).first()
            result = "unchanged" if publisher else "created"
            if publisher is None:
                publisher = Publisher(number=each.number)
                if collection:
                    publisher.collection = collection
            values = {name: getattr(each, name) for name in _PUBLISHER}
            altered = _assign(publisher, values | {"provider_id": provider.pk})
            enrol(publisher)
            if "name" in altered:
                refresh_showing(publisher, origin)
            if (_replace_rules(publisher, rules, problems) or altered) and result != "created":
                result = "updated"
            counts[result] += 1
    return counts


def _assign(publisher: Publisher, values: dict[str, object]) -> set[str]:
    altered = {name for name, value in values.items() if getattr(publisher, name) != value}
    for name in altered:
        setattr(publisher, name, values[name])
    return altered


def _replace_rules(publisher: Publisher, rules: Iterable[Rule], problems: list[Problem]) -> bool:
    stored = [Rule(*rule) for rule in publisher.rules.values_list(*_RULE)]
    wanted = list(dict.fromkeys(rules))
    if set(stored) == set(wanted):
        return False
    problems.extend(
        warning(
            "rule-removed",
            "",
            "{publisher} may no longer publish {rule}: the file does not list it.",
            publisher=publisher,
            rule=":".join(rule),
        )
        for rule in sorted(set(stored) - set(wanted))
    )
    publisher.rules.all().delete()
    ProfileRule.objects.bulk_create(ProfileRule(publisher=publisher, **r._asdict()) for r in wanted)
    return True
