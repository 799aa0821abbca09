"""A search as its URL spells it. Every link on a results page comes from here."""

import re
from functools import lru_cache
from typing import Any, cast
from urllib.parse import urlencode

from django.http import QueryDict
from django.utils.translation import gettext_lazy as _
from msgspec import Struct
from msgspec.structs import replace

from catalog.formats.text import collapse
from catalog.search.expressions import Expression, FacetIs, Not, Or, Sort, Years
from catalog.search.schema import YEAR, facets

__all__ = ["SearchState"]

PAGE_SIZE = 20
LARGEST_PAGE = 100
# The engine keeps every result up to the page that is asked for.
DEEPEST_RESULT = 10_000
LONGEST_QUERY = 1000
SORTS: dict[Sort, Any] = {
    "relevance": _("Relevance"),
    "newest": _("Newest"),
    "oldest": _("Oldest"),
    "title": _("Title"),
}
OTHER_SORTS = ("title-descending", "changed")
_MOST_FILTERS = 50
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]")

Pairs = tuple[tuple[str, str], ...]


def printable(text: str | None) -> str:
    return _UNPRINTABLE.sub(" ", (text or "")[:LONGEST_QUERY])


def whole_number(text: str | None, largest: int) -> int | None:
    """Read a number from a parameter, capped at `largest`; None if it is not one."""
    text = (text or "").strip()
    return min(int(text), largest) if re.fullmatch(r"[0-9]{1,18}", text) else None


def _pairs(query: QueryDict, sign: str) -> Pairs:
    pairs = ((name, printable(v)) for name in facets() for v in query.getlist(sign + name) if v)
    return tuple(dict.fromkeys(pairs))[:_MOST_FILTERS]


@lru_cache(maxsize=2000)
def _encoded(parameter: tuple[str, str]) -> str:
    """URL-encode one parameter. It is cached: a page's hundreds of links share most of theirs."""
    return urlencode([parameter])


class SearchState(Struct, frozen=True):
    """A search's text, filters, order and page. Its methods return changed copies."""

    text: str = ""
    # (facet, value); values of one facet are alternatives.
    filters: Pairs = ()
    page: int = 1
    excluded: Pairs = ()
    first_year: int | None = None
    last_year: int | None = None
    sort: Sort = "relevance"
    size: int = PAGE_SIZE

    @classmethod
    def from_query(cls, query: QueryDict) -> "SearchState":
        """Read a search from URL parameters, leaving out what cannot be understood."""
        first, last = (whole_number(query.get(name), 9999) for name in ("year_from", "year_to"))
        if first is not None and last is not None and first > last:
            first, last = last, first
        size = whole_number(query.get("page_size"), LARGEST_PAGE) or PAGE_SIZE
        sort = query.get("sort")
        return cls(
            text=collapse(printable(query.get("q"))),
            filters=_pairs(query, ""),
            excluded=_pairs(query, "-"),
            first_year=first,
            last_year=last,
            sort=cast(Sort, sort) if sort in (*SORTS, *OTHER_SORTS) else "relevance",
            page=whole_number(query.get("page"), DEEPEST_RESULT // size) or 1,
            size=size,
        )

    @property
    def parameters(self) -> list[tuple[str, str]]:
        optional = {
            "year_from": self.first_year,
            "year_to": self.last_year,
            "sort": None if self.sort == "relevance" else self.sort,
            "page_size": None if self.size == PAGE_SIZE else self.size,
            "page": None if self.page == 1 else self.page,
        }
        return [
            *([("q", self.text)] if self.text else []),
            *self.filters,
            *((f"-{name}", value) for name, value in self.excluded),
            *((name, str(value)) for name, value in optional.items() if value is not None),
        ]

    @property
    def query_string(self) -> str:
        return "?" + "&".join(map(_encoded, self.parameters))

    @property
    def offset(self) -> int:
        return (self.page - 1) * self.size

    @property
    def has_years(self) -> bool:
        return self.first_year is not None or self.last_year is not None

    @property
    def is_narrowed(self) -> bool:
        return bool(self.filters or self.excluded or self.has_years)

    def chosen(self, facet: str) -> list[str]:
        return [value for name, value in self.filters if name == facet]

    def conditions(self, apart_from: str = "") -> tuple[Expression, ...]:
        """Return the filters as expressions, without the choices of the facet `apart_from`.

        A facet is counted apart from its own choices, so that more can be added to them.
        """
        names = [name for name in dict(self.filters) if name != apart_from]
        years = self.has_years and apart_from != YEAR
        return (
            *(Or(tuple(FacetIs(name, value) for value in self.chosen(name))) for name in names),
            *(Not(FacetIs(*pair)) for pair in self.excluded),
            *([Years(self.first_year, self.last_year)] if years else []),
        )

    def without(self, name: str, value: str) -> "SearchState":
        return replace(
            self,
            filters=tuple(each for each in self.filters if each != (name, value)),
            excluded=tuple(each for each in self.excluded if each != (name, value)),
            page=1,
        )

    def toggled(self, name: str, value: str) -> "SearchState":
        """Choose a facet's value, or drop it if it is chosen.

        A new value replaces those above and below it, or choosing it would change nothing.
        """
        state = self.without(name, value)
        if (name, value) in self.filters:
            return state
        facet = facets()[name]
        for other in self.chosen(name):
            if other in facet.ancestors(value) or value in facet.ancestors(other):
                state = state.without(name, other)
        return replace(state, filters=(*state.filters, (name, value)))

    def excluding(self, name: str, value: str) -> "SearchState":
        state = self.without(name, value)
        return replace(state, excluded=(*state.excluded, (name, value)))

    def between(self, first: int | None, last: int | None) -> "SearchState":
        """Set the range of years."""
        others = tuple(each for each in self.filters if each[0] != YEAR)
        return replace(self, filters=others, first_year=first, last_year=last, page=1)

    def saying(self, text: str) -> "SearchState":
        """Replace the text."""
        return replace(self, text=text, page=1)

    def sorted_by(self, sort: Sort) -> "SearchState":
        return replace(self, sort=sort, page=1)

    def at_page(self, page: int) -> "SearchState":
        return replace(self, page=page)

    def widened(self) -> "SearchState":
        """Drop every filter."""
        return SearchState(self.text, sort=self.sort, size=self.size)
