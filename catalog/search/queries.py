"""From what a person typed to the engine's query. No input is a syntax error."""

from collections.abc import Iterable, Mapping

from tantivy import FieldType, Occur, Query

from catalog.formats.urn import canonical
from catalog.search import expressions as tree
from catalog.search.analysis import terms
from catalog.search.schema import TEXT_FIELDS, facets, schema, search_fields
from catalog.search.state import SearchState

_EXACT_WEIGHT = 1000


def term(field: str, value: str | int) -> Query:
    return Query.term_query(schema(), field, value, "freq" if field in TEXT_FIELDS else "basic")


def all_of(queries: Iterable[Query]) -> Query:
    return Query.boolean_query([(Occur.Must, query) for query in queries])


def any_of(queries: Iterable[Query]) -> Query:
    return Query.boolean_query([(Occur.Should, query) for query in queries])


def only(query: Query) -> Query:
    """Filters without scoring."""
    return Query.const_score_query(query, 0)


def text_query(text: str, fields: Mapping[str, float] = TEXT_FIELDS) -> Query:
    every_word = all_of(
        any_of(Query.boost_query(term(field, word), weight) for field, weight in fields.items())
        for word in dict.fromkeys(terms(text))
    )
    exact = Query.const_score_query(term("exact", str(canonical(text) or text)), _EXACT_WEIGHT)
    return any_of([every_word, exact])


def public_query(state: SearchState) -> Query:
    parts = [only(term("standing", "public"))]
    if state.text:
        parts.append(text_query(state.text))
    for name in dict(state.filters):
        values = (value for facet, value in state.filters if facet == name)
        parts.append(only(any_of(term(f"facet_{name}", value) for value in values)))
    return all_of(parts)


def compiled(expression: tree.Expression) -> Query:
    match expression:
        case tree.Words(text, name, how):
            own = {"": list(TEXT_FIELDS), "title": ["title", "names"], "number": ["numbers"]}
            own |= {"summary": ["summary"]} | {f: [f"field_{f}"] for f in search_fields()}
            fields, found = own.get(name, []), terms(text)
            if how == "phrase" and len(found) > 1:
                return any_of(Query.phrase_query(schema(), f, list(found)) for f in fields)
            each = [any_of(term(field, word) for field in fields) for word in found]
            return any_of(each) if how == "any" else all_of(each)
        case tree.FacetIs(name, value) if name in facets():
            return term(f"facet_{name}", value)
        case tree.Years(first, last):
            ends = (first or 0) * 10_000, (9999 if last is None else last) * 10_000 + 9999
            return Query.range_query(schema(), "date", FieldType.Integer, *ends)
        case tree.Exact(value):
            return term("exact", value)
        case tree.And(parts):
            return all_of([Query.all_query(), *map(compiled, parts)])
        case tree.Or(parts):
            return any_of(map(compiled, parts))
        case tree.Not(part):
            return Query.all_query().and_must_not_match(compiled(part))
    return Query.empty_query()
