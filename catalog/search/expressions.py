"""A search as a tree that names no engine. The search box and SRU both compile to it."""

from dataclasses import dataclass
from typing import Literal

# `relevance` is the newest first when there are no words to rank by.
Sort = Literal["relevance", "newest", "oldest", "title", "title-descending", "changed"]


@dataclass(frozen=True)
class InFiles:
    """Asks for words to be matched in the text of public files too."""

    # Records that changed since they were indexed: their files may be closed by now.
    except_of: tuple[int, ...] = ()


@dataclass(frozen=True)
class Words:
    """Matches words in a field. Text without a word in it matches nothing."""

    text: str
    # "" is everywhere. Otherwise `title` (with nicknames and other names), `summary`, `number`,
    # or one of a kind's `search_fields`. Any other field matches nothing.
    field: str = ""
    match: Literal["all", "any", "phrase", "prefix"] = "all"
    # How many other words may come between those of a phrase.
    gaps: int = 0
    files: InFiles | None = None


@dataclass(frozen=True)
class FacetIs:
    """Matches a value of `kind`, `collection` or a kind's facet, and the values below it."""

    facet: str
    value: str


@dataclass(frozen=True)
class Years:
    """Matches a range of years, ends included; None is open. Undated records never match."""

    first: int | None = None
    last: int | None = None


@dataclass(frozen=True)
class Exact:
    """Matches a whole OAI identifier, URN or ISBN."""

    value: str


@dataclass(frozen=True)
class Records:
    """Matches records by id. They rank before all others, in this order."""

    ids: tuple[int, ...]


@dataclass(frozen=True)
class And:
    """Matches what every part does; with no parts, every record."""

    parts: tuple["Expression", ...] = ()


@dataclass(frozen=True)
class Or:
    parts: tuple["Expression", ...] = ()


@dataclass(frozen=True)
class Not:
    part: "Expression"


Expression = Words | FacetIs | Years | Exact | Records | And | Or | Not
