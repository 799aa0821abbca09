"""From CQL to the search's own expressions."""

import re

from catalog.formats.cql import Boolean, Clause, Modifier, Node, SortKey
from catalog.formats.dates import read_date
from catalog.formats.problems import InputError
from catalog.formats.urn import canonical
from catalog.search.expressions import (
    And,
    Exact,
    Expression,
    FacetIs,
    Not,
    Or,
    Records,
    Sort,
    Words,
    Years,
)  # fmt: skip
from resolver.sru.indexes import FACETS, FIELDS, index_named

WORD_RELATIONS = {
    "=": "all", "scr": "all", "all": "all", "any": "any",
    "exact": "phrase", "==": "phrase", "adj": "phrase",
}  # fmt: skip
YEAR_RELATIONS = ("<", "<=", ">", ">=", "within")
# They ask for what every search does anyway.
_USUAL_MODIFIERS = {"relevant", "stem", "ignorecase", "ignoreaccents", "word", "masked", "isodate"}
_NEAR, _FARTHEST = 10, 100
_ESCAPED = re.compile(r"\\.", re.DOTALL)
_INNER_MASK = re.compile(r"\*[^\s*]|\w\?+\w")
# Name: (ascending, descending).
_SORTS: dict[str, tuple[Sort, Sort]] = {
    "date": ("oldest", "newest"),
    "year": ("oldest", "newest"),
    "reverse-year": ("newest", "oldest"),
    "title": ("title", "title-descending"),
    "relevance": ("relevance", "relevance"),
}


def compiled(node: Node) -> Expression:
    if isinstance(node, Clause):
        return _clause(node)
    if node.operator == "prox":
        return _near(node)
    if node.modifiers:
        raise _boolean_modifier(node.modifiers[0])
    first, *rest = map(compiled, node.operands)
    if node.operator == "or":
        return Or((first, *rest))
    return And((first, *(map(Not, rest) if node.operator == "not" else rest)))


def _index_of(clause: Clause) -> str:
    if index := index_named(clause.index):
        return index
    raise InputError(
        "cql-index",
        "There is no index “{name}”. The explain operation lists them.",
        name=clause.index,
    )


def _clause(clause: Clause) -> Expression:
    index, relation = _index_of(clause), clause.relation
    if relation not in (*WORD_RELATIONS, "<>", *(YEAR_RELATIONS if index == "date" else ())):
        raise InputError(
            "cql-relation",
            "The relation “{name}” cannot be used with {index}.",
            name=relation,
            index=index,
        )
    for modifier in clause.modifiers:
        if modifier.name not in _USUAL_MODIFIERS:
            raise InputError(
                "cql-relation-modifier", "“{name}” is not supported here.", name=modifier.name
            )
    if index == "allRecords" or clause.term.strip() == "*":
        return And()
    if not clause.term.strip():
        raise InputError("cql-empty-term", "The term is empty. Write the words to search for.")
    if relation == "<>":
        return Not(_clause(Clause(clause.term, clause.index, "==")))
    if index == "date":
        return _dated(relation, clause.term)
    return Or((*_whole_values(index, clause), *_words(index, clause)))


def _whole_values(index: str, clause: Clause) -> list[Expression]:
    term = _ESCAPED.sub(lambda escaped: escaped[0][1], clause.term).strip()
    values = term.split() if clause.relation == "any" else [term]
    found: list[Expression] = []
    if index == "identifier":
        found += map(Exact, values)
        # A law's dc:identifier is its number here, with nine digits.
        found += [Records((int(v),)) for v in values if re.fullmatch(r"[0-9]{9}", v)]
    if index in FACETS:
        found += [FacetIs(FACETS[index], value.lower()) for value in values]
    return found


def _words(index: str, clause: Clause) -> list[Expression]:
    # An escaped character is punctuation, which parts words as a space does.
    term, match = _ESCAPED.sub(" ", clause.term), WORD_RELATIONS[clause.relation]
    if "urn" in FIELDS[index] and (urn := canonical(term)) and "*" not in term:
        # As loose words, a date's day and month would match other acts' numbers.
        term, match = str(urn), "phrase" if len(urn.date) == 10 else "all"
    elif index == "identifier":
        return []
    if _INNER_MASK.search(term) or ("*" in term and match == "phrase"):
        raise InputError(
            "cql-mask", "The only mask is * at the end of a word, and not within a phrase."
        )
    starts = [word for word in term.split() if word.endswith("*") and word.strip("*")]
    rest = " ".join(word for word in term.split() if not word.endswith("*"))
    found: list[Expression] = []
    for field in FIELDS[index]:
        parts = [Words(start.strip("*"), field, "prefix") for start in starts]
        parts += [Words(rest, field, match)] if rest or not starts else []  # type: ignore[arg-type]
        found.append((Or if match == "any" else And)(tuple(parts)))
    return found


def _dated(relation: str, term: str) -> Expression:
    """Compile a clause on the date. As in the portal, only the year is compared."""
    several = relation in ("any", "all", "within")
    years = [_year(each) for each in (term.split() if several else [term])]
    year = years[0]
    if relation == "within":
        return Years(min(years), max(years))
    ranges = {"<": (None, year - 1), "<=": (None, year), ">": (year + 1, None), ">=": (year, None)}
    if relation in ranges:
        return Years(*ranges[relation])
    return (Or if relation == "any" else And)(tuple(Years(each, each) for each in years))


def _year(text: str) -> int:
    if re.fullmatch(r"[0-9]{1,4}", text):
        return int(text)
    try:
        return int(read_date(text, [])[:4])
    except InputError:
        raise InputError("cql-year", "“{name}” is not a year or a date.", name=text) from None


def _near(node: Boolean) -> Expression:
    """Compile `prox`: two terms of one index, near each other in either order."""
    clauses = [each for each in node.operands if isinstance(each, Clause)]
    indexes = {_index_of(clause) for clause in clauses}
    fields = FIELDS[indexes.pop()] if len(indexes) == 1 else ()
    if len(node.operands) != 2 or len(clauses) != 2 or not fields:
        raise InputError("cql-boolean", "prox joins two terms of the same text index.", name="prox")
    distance = _NEAR
    for modifier in node.modifiers:
        name, comparison, value = modifier
        if name == "distance" and comparison in ("<", "<=") and re.fullmatch("[0-9]{1,9}", value):
            distance = min(int(value) - (comparison == "<"), _FARTHEST)
        elif (name, value.lower()) not in (("unit", "word"), ("unordered", "")):
            raise _boolean_modifier(modifier)
    terms = [clause.term for clause in clauses]
    near = (
        Words(" ".join(order), field, "phrase", gaps=max(distance - 1, 0))
        for field in fields
        for order in (terms, terms[::-1])
    )
    return And((*map(_clause, clauses), Or(tuple(near))))


def _boolean_modifier(modifier: Modifier) -> InputError:
    return InputError(
        "cql-boolean-modifier", "“{name}” is not supported here.", name="".join(modifier)
    )


def order_of(keys: tuple[SortKey, ...]) -> Sort:
    if not keys:
        return "relevance"
    if len(keys) > 1:
        raise InputError("sru-sort-keys", "Results are sorted by {limit} key at most.", limit=1)
    name, modifiers = keys[0]
    orders = _SORTS.get(re.sub(r"^/*(dc[.:])?", "", name.lower()))
    if orders is None:
        raise InputError("sru-sort", "Sort by date or title, not by “{name}”.", name=name)
    return orders[any(modifier.name == "descending" for modifier in modifiers)]
