"""A search as its URL spells it. Every link on a results page comes from here."""

from dataclasses import dataclass, replace
from urllib.parse import urlencode

from django.http import QueryDict

from catalog.search.schema import facets

PAGE_SIZE = 20
LAST_PAGE = 500
LONGEST_QUERY = 1000


@dataclass(frozen=True)
class SearchState:
    text: str = ""
    # (facet, value); values of one facet are alternatives.
    filters: tuple[tuple[str, str], ...] = ()
    page: int = 1

    @classmethod
    def from_query(cls, query: QueryDict) -> "SearchState":
        filters = [(name, value) for name in facets() for value in query.getlist(name) if value]
        page = query.get("page") or ""
        number = int(page) if page.isascii() and page.isdigit() and len(page) < 9 else 1
        text = (query.get("q") or "").strip()[:LONGEST_QUERY]
        return cls(text, tuple(dict.fromkeys(filters)), min(max(number, 1), LAST_PAGE))

    @property
    def query_string(self) -> str:
        page = [("page", str(self.page))] if self.page > 1 else []
        return "?" + urlencode([("q", self.text), *self.filters, *page])

    def toggled(self, name: str, value: str) -> "SearchState":
        others = tuple(each for each in self.filters if each != (name, value))
        added = () if len(others) < len(self.filters) else ((name, value),)
        return replace(self, filters=others + added, page=1)

    def at_page(self, page: int) -> "SearchState":
        return replace(self, page=page)
