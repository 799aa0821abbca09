"""Sets: one for each kind, one for each collection within it, and those that records brought."""

from collections.abc import Iterator

from django.db.models import Q
from django.utils import translation

from catalog.formats import xml
from catalog.records.kinds import all_kinds, kind_names
from catalog.records.models import Collection, NamedSet, Shelf
from oai.provider.arguments import TOKEN, ProtocolError, Request


def _sets() -> Iterator[tuple[str, str]]:
    shelves = list(Shelf.objects.filter(total__gt=0).select_related("collection").order_by("pk"))
    for kind in all_kinds():
        yield kind.name, kind.plural.capitalize()
        yield from ((str(s), s.collection.name) for s in shelves if s.kind == kind.name)
    named = dict(NamedSet.objects.order_by("spec").values_list("spec", "name"))
    for spec in named:
        levels = spec.split(":")
        for ancestor in (":".join(levels[:depth]) for depth in range(1, len(levels) + 1)):
            yield ancestor, named.get(ancestor, ancestor)


def list_sets(request: Request) -> str:
    if TOKEN in request.arguments:
        raise ProtocolError("badResumptionToken", "The list of sets comes whole, with no token.")
    names: dict[str, str] = {}
    # The same names for every harvester, whatever language it asks for.
    with translation.override("en"):
        for spec, name in _sets():
            names.setdefault(spec, name)
    return "".join(
        f"<set>{xml.element('setSpec', spec)}{xml.element('setName', name)}</set>"
        for spec, name in names.items()
    )


def shelves_in(spec: str) -> Q | None:
    """Return a set's filter on shelves or renditions; None unless it is a kind or collection."""
    kind, colon, slug = spec.partition(":")
    if kind not in kind_names():
        return None if spec else Q()
    if not colon:
        return Q(kind=kind)
    owner = Collection.objects.filter(slug=slug).values_list("pk", flat=True).first()
    return Q(kind=kind, collection=owner or 0)


def renditions_in(spec: str) -> Q:
    """Return the filter for a set's renditions, whether it is ours or came with records."""
    if not spec:
        return Q()
    ours = shelves_in(spec)
    named = [
        name
        for name in NamedSet.objects.values_list("spec", flat=True)
        if f"{name}:".startswith(f"{spec}:")
    ]
    if ours is not None and not named:
        return ours
    # The index is partial, and SQLite uses it only when the query repeats its condition.
    return Q(named_set__in=named, named_set__gt="") | (ours or Q())
