"""Compiles an expression to the engine's query, with the weights that rank its results."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial

from tantivy import FieldType, Occur, Query, Searcher

from catalog.search import expressions as tree
from catalog.search.analysis import exact_key, name_key, significant_terms, spellings, terms
from catalog.search.schema import WITHHELD, facets, fields_named, schema

# Multiply a word's BM25 score.
_WEIGHTS = {"title": 3.0, "names": 3.0, "summary": 1.0}
# Added outright: each tier is beyond what those below it usually add up to.
_NAMED, _IDENTIFIED, _WHOLE_NAME, _NUMBER, _NAME_BESIDE_NUMBER = 100_000, 10_000, 300, 100, 50
# For a record that has the words itself, over one that needs its files for some of them.
_WITHOUT_FILES = 1000
_LAST_YEAR = 9999
_EVERYWHERE = ("all",)


def term(field: str, value: str | int) -> Query:
    return Query.term_query(schema(), field, value, "freq" if isinstance(value, str) else "basic")


def all_of(queries: Iterable[Query]) -> Query:
    return _joined(Occur.Must, list(queries))


def any_of(queries: Iterable[Query]) -> Query:
    return _joined(Occur.Should, list(queries))


def _joined(occur: Occur, queries: list[Query]) -> Query:
    return queries[0] if len(queries) == 1 else Query.boolean_query([(occur, q) for q in queries])


def _scoring(query: Query, score: float = 0) -> Query:
    return Query.const_score_query(query, score)


def only_public(query: Query) -> Query:
    return Query.boolean_query([(Occur.Must, query), (Occur.MustNot, term("standing", WITHHELD))])


def public(expression: tree.Expression, searcher: Searcher, ranked: bool = False) -> Query:
    """Compile an expression to a query that finds only public records.

    It has no clause that it can do without, since the engine tries each on every match.
    """
    expression = _pruned(expression, searcher)
    query = compiled(expression, searcher if ranked else None)
    return only_public(query) if _may_find_withheld(expression) else query


def _pruned(expression: tree.Expression, searcher: Searcher) -> tree.Expression:
    def may_match(part: tree.Expression) -> bool:
        if isinstance(part, tree.Exact):
            return searcher.doc_freq("exact", exact_key(part.value)) > 0
        return part not in (tree.Or(), tree.Records(()))

    match expression:
        case tree.And(parts):
            return tree.And(tuple(_pruned(part, searcher) for part in parts))
        case tree.Or(parts):
            return tree.Or(tuple(filter(may_match, (_pruned(part, searcher) for part in parts))))
    return expression


def _may_find_withheld(expression: tree.Expression) -> bool:
    """Tell whether an expression can match a withheld entry, which has no public fields."""
    match expression:
        case tree.Words() | tree.FacetIs() | tree.Years():
            return False
        case tree.And(parts):
            return all(map(_may_find_withheld, parts))
        case tree.Or(parts):
            return any(map(_may_find_withheld, parts))
    return True


def resembling(word: str, distance: int) -> Query:
    """Match public records with a term within `distance` edits of a word."""
    return only_public(Query.fuzzy_term_query(schema(), "all", word, distance))


def compiled(
    expression: tree.Expression, ranker: Searcher | None, everywhere: Sequence[str] = _EVERYWHERE
) -> Query:
    """Compile an expression to the engine's query.

    `ranker` is the searcher that will order the matches by score, if any will.
    """
    inner = partial(compiled, ranker=ranker, everywhere=everywhere)
    match expression:
        case tree.Words(field=field):
            return _words(expression, fields_named(field) if field else everywhere, ranker)
        case tree.FacetIs(name, value) if name in facets():
            return _scoring(term(f"facet_{name}", value))
        case tree.Years(first, last):
            ends = (first or 0, _LAST_YEAR if last is None else last)
            low, high = (min(max(end, -1), _LAST_YEAR + 1) for end in ends)
            if low <= high:
                return _scoring(Query.range_query(schema(), "year", FieldType.Integer, low, high))
        case tree.Exact(value):
            return _scoring(term("exact", exact_key(value)), _IDENTIFIED)
        case tree.Records(ids):
            ranked = enumerate(reversed(ids), 1)
            return any_of(_scoring(term("id", pk), _NAMED * rank) for rank, pk in ranked)
        case tree.Or(parts):
            return any_of(map(inner, parts))
        case tree.Not():
            return inner(tree.And((expression,)))
        case tree.And(parts):
            wanted = [inner(p) for p in parts if not isinstance(p, tree.Not)]
            unwanted = [inner(p.part, ranker=None) for p in parts if isinstance(p, tree.Not)]
            query = all_of(wanted or [Query.all_query()])
            return query.and_must_not_match(*unwanted) if unwanted else query
    return Query.empty_query()


def _words(words: tree.Words, fields: Sequence[str], ranker: Searcher | None) -> Query:
    found = terms(words.text)
    if not found or not fields:
        return Query.empty_query()
    query = _matching(words, found, fields, words.files)
    if ranker is None or words.field not in ("", "title"):
        return query
    favoured = _favoured(found, ranker)
    if words.match == "prefix":
        favoured.append(_scoring(_starting(words.text, found[-1], ("title", "names")), _NUMBER))
    if words.files:
        favoured.append(_scoring(_matching(words, found, fields, None), _WITHOUT_FILES))
        if len(found) > 1 and words.match != "phrase":
            favoured.append(_in_files(_phrase("text", found), words.files))
    return Query.boolean_query([(Occur.Must, query), *((Occur.Should, q) for q in favoured)])


def _matching(
    words: tree.Words, found: list[str], fields: Sequence[str], files: tree.InFiles | None
) -> Query:
    def anywhere(in_field: Callable[[str], Query]) -> Query:
        inside = [_in_files(in_field("text"), files)] if files else []
        return any_of([*map(in_field, fields), *inside])

    if words.match == "phrase" and len(found) > 1:
        return anywhere(lambda field: _phrase(field, found, words.gaps))
    needed = dict.fromkeys(significant_terms(found[:-1] if words.match == "prefix" else found))
    each = [anywhere(partial(term, value=word)) for word in needed]
    if words.match == "prefix":
        return all_of([*each, anywhere(lambda field: _starting(words.text, found[-1], [field]))])
    return any_of(each) if words.match == "any" else all_of(each)


def _in_files(query: Query, files: tree.InFiles) -> Query:
    if files.except_of:
        query = query.and_must_not_match(Query.term_set_query(schema(), "id", [*files.except_of]))
    return query


def _phrase(field: str, found: list[str], gaps: int = 0) -> Query:
    return Query.phrase_query(schema(), field, [*found], gaps)


def _starting(text: str, whole: str, fields: Sequence[str]) -> Query:
    """Match the last word as a prefix, or whole, since its stem may be spelled otherwise."""
    start = whole if whole.isdigit() else spellings(text)[-1]
    started = (Query.regex_query(schema(), field, f"{start[:30]}.*") for field in fields)
    return any_of([*started, *(term(field, whole) for field in fields)])


def _favoured(found: list[str], ranker: Searcher) -> list[Query]:
    """Build the optional clauses that raise the score of titles, names and numbers."""
    words = list(dict.fromkeys(significant_terms(found)))
    numbers = [word for word in words if word.isdigit()]
    tiers = [("whole_name", name_key(found), _WHOLE_NAME)]
    tiers += [("numbers", number, _NUMBER) for number in numbers]
    if numbers and (rest := [word for word in found if not word.isdigit()]):
        tiers.append(("whole_name", name_key(rest), _NAME_BESIDE_NUMBER))
    favoured = [_scoring(term(f, key), score) for f, key, score in tiers if ranker.doc_freq(f, key)]
    for field, weight in _WEIGHTS.items():
        scored = [term(field, word) for word in words]
        if len(words) > 1:
            scored.append(_phrase(field, found))
        favoured += [Query.boost_query(query, weight) for query in scored]
    return favoured
