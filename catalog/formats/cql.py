"""Reads CQL 1.2, the query language of SRU. Several words with no quotes are taken as one term."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from catalog.formats.problems import InputError

LONGEST = 5000
DEEPEST = 32
MOST_CLAUSES = 256

_BOOLEANS = ("and", "or", "not", "prox")
_NAMED_RELATIONS = ("adj", "all", "any", "encloses", "exact", "scr", "within")
_TOKEN = re.compile(
    r"""(?P<comparison>==|<>|<=|>=|[<>=]) | (?P<mark>[()/]) | "(?P<quoted>(?:[^"\\]|\\.)*)"
    | (?P<word>[^\s()/<>="]+(?:(?<=\d)/\d[^\s()/<>="]*)*) | (?P<unclosed>")""",
    re.VERBOSE | re.DOTALL,
)


class Modifier(NamedTuple):
    # In lower case, without its context set.
    name: str
    comparison: str = ""
    value: str = ""


@dataclass(frozen=True)
class Clause:
    # Backslashes are kept, since they tell a mask from a plain `*`.
    term: str
    # Empty for a bare term.
    index: str = ""
    relation: str = "="
    modifiers: tuple[Modifier, ...] = ()


@dataclass(frozen=True)
class Boolean:
    """Operands joined by one operator, from left to right: `a not b not c` is one node."""

    operator: str
    operands: tuple["Clause | Boolean", ...]
    modifiers: tuple[Modifier, ...] = ()
    depth: int = 1


Node = Clause | Boolean


class SortKey(NamedTuple):
    name: str
    modifiers: tuple[Modifier, ...] = ()


class Query(NamedTuple):
    root: Node
    sort: tuple[SortKey, ...] = ()


class _Token(NamedTuple):
    kind: str
    text: str
    # From 1.
    position: int


def read_cql(text: str, is_index: Callable[[str], bool] = lambda name: False) -> Query:
    """Parse a query. Raises InputError.

    `is_index` tells `index relation term` from three plain words.
    """
    if len(text) > LONGEST:
        raise InputError(
            "cql-too-long", "The query is longer than {limit} characters.", limit=LONGEST
        )
    return _Reader(text, is_index).query()


def _too_deep() -> InputError:
    return InputError("cql-too-deep", "The query nests more than {limit} levels.", limit=DEEPEST)


def _bare(name: str) -> str:
    return name.lower().rpartition(".")[2]


class _Reader:
    def __init__(self, text: str, is_index: Callable[[str], bool]) -> None:
        self.is_index = is_index
        self.tokens = [self._token(found) for found in _TOKEN.finditer(text)]
        self.end = _Token("end", "", len(text) + 1)
        self.place = self.clauses = 0

    @staticmethod
    def _token(found: re.Match[str]) -> _Token:
        kind = found.lastgroup or ""
        if kind == "unclosed":
            raise InputError(
                "cql-quotes",
                "The quotation mark at character {position} is never closed.",
                position=found.start() + 1,
            )
        text = found[kind]
        if kind == "word" and text.lower() in (*_BOOLEANS, "sortby"):
            kind = "sortby" if text.lower() == "sortby" else "boolean"
        return _Token(text if kind == "mark" else kind, text, found.start() + 1)

    def peek(self, ahead: int = 0) -> _Token:
        place = self.place + ahead
        return self.tokens[place] if place < len(self.tokens) else self.end

    def take(self, *kinds: str) -> _Token:
        token = self.peek()
        if token.kind not in kinds:
            raise self.unexpected(token, wanted_closing=kinds == (")",))
        self.place += 1
        return token

    def term(self) -> str:
        return self.take("word", "quoted", "boolean", "sortby").text

    def unexpected(self, token: _Token, wanted_closing: bool = False) -> InputError:
        if token.kind == ")" or (wanted_closing and token.kind == "end"):
            return InputError(
                "cql-parentheses",
                "The parentheses do not pair up, or hold nothing, at character {position}.",
                position=token.position,
            )
        if token.kind == "end":
            return InputError("cql-syntax", "The query ends where a term was expected.")
        return InputError(
            "cql-syntax",
            "“{text}” was not expected at character {position}. To search for it, use quotes.",
            text=token.text,
            position=token.position,
        )

    def query(self) -> Query:
        root, keys = self.chain(0), list[SortKey]()
        if self.peek().kind == "sortby":
            self.take("sortby")
            while not keys or self.peek().kind != "end":
                keys.append(SortKey(self.term(), self.modifiers()))
        self.take("end")
        return Query(root, tuple(keys))

    def chain(self, nesting: int) -> Node:
        if nesting > DEEPEST:
            raise _too_deep()
        self.skip_prefixes()
        node = self.operand(nesting)
        while self.peek().kind == "boolean":
            operator, modifiers = self.take("boolean").text.lower(), self.modifiers()
            node = _joined(node, operator, modifiers, self.operand(nesting))
        if self.peek().kind == "word" and self.peek(1).kind in ("word", "quoted", "("):
            raise InputError(
                "cql-boolean",
                "“{text}” does not join clauses. Use and, or, not or prox.",
                text=self.peek().text,
            )
        return node

    def skip_prefixes(self) -> None:
        """Skip prefix assignments such as `> dc = "info:…"`: an index is known by name alone."""
        while self.peek()[:2] == ("comparison", ">"):
            self.take("comparison")
            self.term()
            if self.peek()[:2] == ("comparison", "="):
                self.take("comparison")
                self.term()

    def operand(self, nesting: int) -> Node:
        if self.peek().kind == "(":
            self.take("(")
            node = self.chain(nesting + 1)
            self.take(")")
            return node
        self.clauses += 1
        if self.clauses > MOST_CLAUSES:
            raise InputError(
                "cql-too-many", "The query has more than {limit} clauses.", limit=MOST_CLAUSES
            )
        if self.peek().kind == "boolean" and self.peek(1).kind != "end":
            raise self.unexpected(self.peek())
        if not self.has_index():
            return Clause(self.words())
        index, relation = self.term(), self.take("comparison", "word").text
        modifiers = self.modifiers()
        return Clause(self.words(), index, _bare(relation), modifiers)

    def has_index(self) -> bool:
        first, second, third = (self.peek(ahead) for ahead in range(3))
        if second.kind != "word":
            return second.kind == "comparison"
        if _bare(second.text) in _NAMED_RELATIONS:
            return True
        is_followed = third.kind in ("word", "quoted", "/") and self.peek(3).kind != "comparison"
        return first.kind == "word" and is_followed and self.is_index(first.text)

    def words(self) -> str:
        is_quoted = self.peek().kind == "quoted"
        found = [self.term()]
        while not is_quoted and self.peek().kind == "word" and not self.stands_as_boolean():
            found.append(self.term())
        return " ".join(found)

    def stands_as_boolean(self) -> bool:
        """Tell whether the next word comes between two clauses, as in `a = 1 xor b = 2`."""
        following, after = self.peek(1), self.peek(2)
        is_relation = after.kind == "comparison" or _bare(after.text) in _NAMED_RELATIONS
        return following.kind == "(" or (following.kind == "word" and is_relation)

    def modifiers(self) -> tuple[Modifier, ...]:
        found = []
        while self.peek().kind == "/":
            self.take("/")
            modifier = Modifier(_bare(self.term()))
            if self.peek().kind == "comparison":
                modifier = Modifier(modifier.name, self.take("comparison").text, self.term())
            found.append(modifier)
        return tuple(found)


def _joined(left: Node, operator: str, modifiers: tuple[Modifier, ...], right: Node) -> Boolean:
    operands: tuple[Node, ...] = (left, right)
    if isinstance(left, Boolean) and (left.operator, left.modifiers) == (operator, modifiers):
        operands = (*left.operands, right)
    depth = 1 + max(each.depth if isinstance(each, Boolean) else 0 for each in operands)
    if depth > DEEPEST:
        raise _too_deep()
    return Boolean(operator, operands, modifiers, depth)
