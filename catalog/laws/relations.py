"""The documents at the other end of a work's relationships, in both directions."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from functools import cached_property
from typing import Any, NamedTuple

from django.db.models import QuerySet
from django.urls import reverse

from catalog.db.prepared import prepared
from catalog.formats.lexml.force import PROPOSED, force_of_type
from catalog.formats.lexml.naming import suggest_epigraph
from catalog.formats.lexml.vocabulary import LOCALITY
from catalog.formats.urn import Urn, canonical
from catalog.formats.urn_suffixes import fragment_label
from catalog.laws.force import Force
from catalog.laws.works import Works, live_laws
from catalog.records.models import Status
from catalog.relationships.labels import PROPOSALS
from catalog.relationships.models import Relationship, Suggestion
from catalog.released_names import unpacks_into

Rows = QuerySet[Any, Any]

# Of each type: a constitution is referred to by thousands.
MOST_LINKS = 200
DOUBTFUL = "doubtful"
_LONGEST_CHAIN = 100
_SUCCESSION = "sucessor.logico.de"
_OF_A_PART = {
    "revoga": "revoga.dispositivo",
    "declara.inconstitucional": "declara.inconstitucional.dispositivo",
}


@unpacks_into(4)
class Link(NamedTuple):
    """A link from a law's page to another document."""

    urn: Urn
    title: str
    is_here: bool = True
    # The provision that the relationship concerns.
    fragment: str = ""
    # The ementa of a document that points to the page's.
    summary: str = ""
    force: Force | None = None

    @property
    def path(self) -> str:
        return reverse("urn", args=[self.urn])

    @property
    def part(self) -> str:
        return fragment_label(self.fragment)


def type_for(stated: str, target: Urn) -> str:
    """Return a relationship's type as it affects the whole act: to repeal an article is less."""
    return _OF_A_PART.get(stated, stated) if target.fragment else stated


def _type_from(source: Urn, stated: str, target: Urn) -> str:
    """Return what a document does to its target. A bill only proposes."""
    name = type_for(stated, target)
    is_proposal = force_of_type(source.type) == PROPOSED and f"proposed.{name}" in PROPOSALS
    return f"proposed.{name}" if is_proposal and force_of_type(target.type) != PROPOSED else name


@prepared
def titles_of(works: Collection[str]) -> Rows:
    return live_laws().filter(work__in=works).values_list("work", "label")


@prepared
def _records_of(work: str) -> Rows:
    rows = live_laws().filter(work=work).order_by("relationships__pk")
    return rows.values_list("urn", "nickname", "relationships__type", "relationships__target")


def _pointing_at(rows: Rows, keys: Collection[str], work: str) -> Rows:
    rows = rows.filter(target_key__in=keys, record__status=Status.LIVE)
    return rows.exclude(record__law__work=work).order_by()


def _newest(rows: Rows, targets: Collection[str]) -> Rows:
    rows = rows.filter(target_work__in=targets).order_by("-record__law__date", "-record_id", "-pk")
    columns = ("target", "record__law__work", "record__label", "record__law__summary")
    return rows.values_list(*columns)[:MOST_LINKS]


@prepared
def _stated_targets(keys: Collection[str], work: str) -> Rows:
    rows = _pointing_at(Relationship.objects.all(), keys, work)
    return rows.values_list("type", "target_work").distinct()


@prepared
def _relationships(stated: str, targets: Collection[str], keys: Collection[str], work: str) -> Rows:
    return _newest(_pointing_at(Relationship.objects.filter(type=stated), keys, work), targets)


@prepared
def _suggested_targets(keys: Collection[str], work: str) -> Rows:
    rows = _pointing_at(Suggestion.objects.filter(dismissed=False), keys, work)
    return rows.values_list("target_work").distinct()


@prepared
def _suggestions(targets: Collection[str], keys: Collection[str], work: str) -> Rows:
    return _newest(_pointing_at(Suggestion.objects.filter(dismissed=False), keys, work), targets)


def _sources(rows: Iterable[tuple[str, str | None, str, str]]) -> list[tuple[Urn, Link]]:
    found = {}
    for target, source, title, summary in rows:
        urn, work = canonical(target), canonical(source or "")
        if urn and work:
            found[work, urn.fragment] = (
                urn,
                Link(work, title, fragment=urn.fragment, summary=summary),
            )
    return list(found.values())


class Links:
    """A work's relationships. Targets are URNs, so they are looked up when the page is read."""

    def __init__(self, work: Urn, works: Works) -> None:
        self.work, self.works = work, works
        own = _records_of(str(work))
        self.names = [urn for urn in map(canonical, sorted({name for name, *_ in own})) if urn]
        pairs = dict.fromkeys((name, target) for *_, name, target in own if target)
        self._stated = [(name, urn) for name, text in pairs if (urn := canonical(text))]
        self._aliases = [urn.work for name, urn in self._stated if name == "equivalente.a"]
        nicknames = [nickname for _, nickname, *_ in own]
        self._keys = {
            *works.keys_of(work, nicknames),
            *(key for alias in self._aliases for key in works.keys_of(alias)),
        }

    def outgoing(self, only: str | None = None) -> dict[str, list[Link]]:
        """List the documents that this work points to, by type of relationship."""
        stated = [(name, urn) for name, urn in self._stated if only in (None, name)]
        links = self._to([urn for _, urn in stated])
        found = defaultdict(list)
        for (name, urn), link in zip(stated, links, strict=True):
            found[_type_from(self.work, name, urn)].append(link)
        return found

    def incoming(self, only: str | None = None) -> dict[str, list[Link]]:
        """List the documents that point to this work, by type of relationship.

        Those whose target may also be another work go under DOUBTFUL.
        """
        named = [each for each in self._named if only in (None, each[0])]
        meant = self._meaning_this(target for _, target in named)
        found: dict[str, list[Link]] = defaultdict(list)
        for stated in {name for name, target in named if target in meant}:
            for target, link in _sources(_relationships(stated, meant, self._keys, str(self.work))):
                is_certain = meant[str(target.work)]
                found[_type_from(link.urn, stated, target) if is_certain else DOUBTFUL].append(link)
        return found

    def mentions(self) -> list[Link]:
        """List the documents whose ementa cites this one, in suggestions not yet reviewed."""
        work = str(self.work)
        meant = self._meaning_this(target for [target] in _suggested_targets(self._keys, work))
        return [link for _, link in _sources(_suggestions(meant, self._keys, work))]

    def succession(self, title: str) -> list[Link]:
        """List every predecessor and successor, oldest first, with this work among them."""
        seen = {self.work}
        earlier, later = self._follow(seen, back=True), self._follow(seen, back=False)
        return [*earlier[::-1], Link(self.work, title), *later] if earlier or later else []

    def _follow(self, seen: set[Urn], back: bool) -> list[Link]:
        chain: list[Link] = []
        waiting = [self]
        while waiting and len(chain) < _LONGEST_CHAIN:
            each = waiting.pop(0)
            step = each.outgoing(_SUCCESSION) if back else each.incoming(_SUCCESSION)
            for link in step.get(_SUCCESSION, ()):
                if link.urn.work not in seen:
                    seen.add(link.urn.work)
                    chain.append(link)
                    waiting.append(Links(link.urn.work, self.works))
        return chain

    @cached_property
    def _named(self) -> list[tuple[str, str]]:
        return _stated_targets(self._keys, str(self.work))

    def _meaning_this(self, targets: Iterable[str]) -> dict[str, bool]:
        """Return the targets that may name this work, and whether they can name no other."""
        urns = [urn for urn in map(canonical, set(targets)) if urn]
        self.works.expect(urns)
        meant = {}
        for urn in urns:
            named = self.works.named_by(urn)
            if self.work in named or urn in self._aliases:
                meant[str(urn)] = len(named) <= 1
        return meant

    def _to(self, targets: list[Urn]) -> list[Link]:
        self.works.expect(targets)
        named = [self.works.named_by(target) for target in targets]
        only = {str(works[0]) for works in named if len(works) == 1}
        titles = dict(titles_of(only))
        links = []
        for target, works in zip(targets, named, strict=True):
            title = titles.get(str(works[0])) if len(works) == 1 else None
            urn = target.within(works[0]) if title else target
            links.append(Link(urn, title or self._describe(target), bool(works), target.fragment))
        return links

    def _describe(self, urn: Urn) -> str:
        title = suggest_epigraph(urn, self.works.vocabulary)
        if urn.locality == self.work.locality:
            return title
        return f"{title} ({self.works.vocabulary.label(LOCALITY, urn.locality)})"
