"""The column of facets and the row of chips, as a results page shows them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _

from catalog.records.kinds import kind_named
from catalog.records.search_documents import Facet
from catalog.search.facet_counts import SHOWN, FacetValue, labelled
from catalog.search.results import Results
from catalog.search.schema import COLLECTION, KIND, YEAR, facets
from catalog.search.url_state import SearchState
from resolver.pages.histogram import span_of

_OPEN_AT_FIRST = 3


class Branch(NamedTuple):
    value: FacetValue
    children: list["Branch"]


class Panel(NamedTuple):
    facet: Facet
    branches: list[Branch]
    has_more: bool
    is_open: bool


class Chip(NamedTuple):
    facet: str
    label: str
    is_exclusion: bool
    removed: SearchState


def panels(results: Results) -> list[Panel]:
    """Arrange the facets for the page.

    Kind comes first, then each kind's own facets, those of the kind with the most results first.
    """
    counted = {facet.name: values for facet, values in results.facets}
    chosen = results.state.chosen(KIND)
    present = [k.value for k in counted[KIND] if k.total and (k.chosen or not chosen)]
    own = [facet.name for kind in present for facet in kind_named(kind).search.facets]
    names = [n for n in dict.fromkeys([KIND, *own, *counted]) if counted[n] and n != YEAR]
    opened = {*names[: _OPEN_AT_FIRST + 1], COLLECTION, "force", *dict(results.state.filters)}
    return [_panel(facets()[name], counted[name], name in opened) for name in names]


def _panel(facet: Facet, values: Sequence[FacetValue], is_open: bool) -> Panel:
    below = defaultdict(list)
    for each in values:
        below[facet.parent(each.value) if facet.parent else ""].append(each)
    followed = {
        v for each in values if each.chosen for v in (each.value, *facet.ancestors(each.value))
    }
    shown: list[FacetValue] = []

    def branches(parent: str) -> list[Branch]:
        level = [v for n, v in enumerate(below[parent]) if n < SHOWN or v.value in followed]
        shown.extend(level)
        return [
            Branch(v, branches(v.value) if v.value in followed or len(level) == 1 else [])
            for v in level
        ]

    tree = branches("")
    return Panel(facet, tree, len(shown) < len(values), is_open)


def chips(state: SearchState) -> Iterator[Chip]:
    """Yield a removable label for each filter in force."""
    for pairs, is_exclusion in ((state.filters, False), (state.excluded, True)):
        for name in dict(pairs):
            facet = facets()[name]
            for each in labelled(facet, {value: 0 for n, value in pairs if n == name}, state):
                yield Chip(facet.label, each.label, is_exclusion, state.without(name, each.value))
    if state.has_years:
        yield Chip(facets()[YEAR].label, _years(state), False, state.between(None, None))


def _years(state: SearchState) -> str:
    first, last = state.first_year, state.last_year
    if last is None:
        return _("from %(year)s") % {"year": first}
    if first is None:
        return _("until %(year)s") % {"year": last}
    return span_of(first, last)
