"""A kind's table of fields, from which its columns, typed rows, form, JSON and page are derived."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from enum import Flag, auto
from functools import cached_property
from typing import Any, Generic, TypeVar

import msgspec
from msgspec.structs import asdict, astuple, replace

from catalog.formats.problems import Problem, warning
from catalog.formats.tables.columns import Column
from catalog.formats.tables.sheet import SEPARATOR
from catalog.formats.tables.table import Row
from catalog.formats.text import NO, YES, fold

__all__ = ["Field", "FieldTable", "Use", "gettext_noop", "pgettext"]

Content = TypeVar("Content", bound=msgspec.Struct)
# How gettext joins a context to its message.
CONTEXT_END = "\x04"
# What an integer column holds on every database.
LARGEST_IN_A_COLUMN = 2**31 - 1


def gettext_noop(message: str) -> str:
    """Mark a label for translation, which happens when it is shown."""
    return message


def pgettext(context: str, message: str) -> str:
    """Mark a label whose translation depends on its context."""
    return context + CONTEXT_END + message


class Use(Flag):
    """Where a field appears."""

    IMPORT = auto()
    EXPORT = auto()
    # The admin's form, and the typed table behind it.
    FORM = auto()
    REST = auto()
    SHEET = IMPORT | EXPORT
    ALL = SHEET | FORM | REST


def split_cell(cell: str) -> list[str]:
    """Divide a cell at its bars or, if it has none, at semicolons and line breaks."""
    return [part.strip() for part in re.split(r"\|" if "|" in cell else r"[;\n]", cell)]


def join_cell(values: Sequence[str], split: Callable[[str], Sequence[str]]) -> str:
    """Join values into a cell. A closing bar keeps whole a lone value that `split` would divide."""
    cell = SEPARATOR.join(values)
    return f"{cell} |" if len(values) == 1 and list(split(cell)) != list(values) else cell


def _filled(*values: Any) -> list[Any]:
    """Keep the values that say something. Zero does."""
    return [value for value in values if value or type(value) in (int, float)]


def unreadable(field: str, text: str) -> Problem:
    return warning(
        f"{field}-unreadable",
        field,
        "“{value}” is not a valid value for this field and was left out.",
        value=text,
    )


@dataclass(frozen=True)
class Field:
    """One field of a kind, such as `Field("printer", _("printer"), headers="gráfica")`."""

    # In spreadsheets, REST and problems.
    name: str
    label: str
    _: KW_ONLY
    help: str = ""
    # For the REST reference, where the form's help does not fit.
    rest_help: str = ""
    # Other names for its column, divided by commas, the most telling first.
    headers: str = ""
    # Turns a cell into the value, or into the list of values. None says that it makes no sense.
    read: Callable[[str], Any] | None = None
    type: type = str
    repeats: bool = False
    # Only the collection's editors see it.
    private: bool = False
    # On the form. The kind's rules say what a record needs.
    required: bool = False
    # The form's box: `size` characters on one line, or this many `lines`.
    size: int = 0
    lines: int = 0
    use: Use = Use.ALL
    # Not plain: the kind's own code takes the value to and from the content.
    custom: bool = False
    # In the content and the typed table, if it is not `name`.
    stored_as: str = ""
    # Whether several columns may feed it. By default, if it repeats.
    several: bool | None = None
    is_date: bool = False

    def __post_init__(self) -> None:
        if self.type not in ((str,) if self.repeats else (str, int, float, bool)):
            raise TypeError(
                f"The field “{self.name}” must be a str, int, float or bool, and a str if it "
                "repeats. Keep anything else as text, and give it a `read`."
            )

    @cached_property
    def attribute(self) -> str:
        return self.stored_as or self.name

    @cached_property
    def empty(self) -> Any:
        return () if self.repeats else {str: "", bool: False}.get(self.type)

    def value(self, content: msgspec.Struct) -> Any:
        value = getattr(content, self.attribute, msgspec.UNSET)
        return self.empty if value is msgspec.UNSET else value

    def texts(self, content: msgspec.Struct) -> list[str]:
        """Return the field's values in the content, as text; none if it is empty."""
        values = self.value(content) if self.repeats else [self.value(content)]
        zeros = ".0" if self.type is float else ""
        return [str(value).removesuffix(zeros) for value in _filled(*values)]

    def parse(self, cell: str) -> Any:
        """Read a filled cell. Returns None if it makes no sense."""
        if self.repeats:
            values = (self.read or split_cell)(cell)
            return None if values is None else tuple(filter(None, values))
        if self.type is bool and not self.read:
            return True if fold(cell) in YES else False if fold(cell) in NO else None
        try:
            value = (self.read or self.type)(cell)
        except ValueError:
            return None
        # Written so that NaN fails it too.
        fits = not isinstance(value, int | float) or abs(value) <= LARGEST_IN_A_COLUMN
        return value if fits else None


class FieldTable(Generic[Content]):
    """A kind's fields, in the order of its columns.

    Those that are not `custom` are plain. A plain field that `struct` has no attribute for is
    added: `content_type` is then a subclass that has one.
    """

    def __init__(self, struct: type[Content], *fields: Field) -> None:
        self._by_name = {field.name: field for field in fields}
        if len(self._by_name) < len(fields):
            raise ValueError(f"Two fields of {struct.__name__} have one name.")
        self.plain = [field for field in fields if not field.custom]
        self.added = [f for f in self.plain if f.attribute not in struct.__struct_fields__]
        self.content_type = _extended(struct, self.added) if self.added else struct

    def __iter__(self) -> Iterator[Field]:
        return iter(self._by_name.values())

    def __contains__(self, name: str) -> bool:
        return name in self._by_name

    def __getitem__(self, name: str) -> Field:
        return self._by_name[name]

    def used_in(self, use: Use, plain: bool = False) -> list[Field]:
        return [field for field in (self.plain if plain else self) if use in field.use]

    def columns(self, **details: Mapping[str, Any]) -> tuple[Column, ...]:
        """Make the sheet's columns. `details` gives further arguments of a Column, by field."""
        return tuple(
            Column(
                field.name,
                tuple(filter(None, map(str.strip, field.headers.split(",")))),
                field.repeats if field.several is None else field.several,
                field.is_date,
                exported=Use.EXPORT in field.use,
                **details.get(field.name, {}),
            )
            for field in self.used_in(Use.IMPORT)
        )

    def with_values(self, content: Content, values: Mapping[str, Any]) -> Content:
        """Return the content, as `content_type`, with these values by attribute."""
        if not isinstance(content, self.content_type):
            content = self.content_type(**asdict(content))
        # So that records that lack a new field keep their JSON, and so their datestamp.
        added = (f.attribute for f in self.added if f.attribute in values)
        unset = {name: msgspec.UNSET for name in added if not _filled(values[name])}
        return replace(content, **{**values, **unset}) if values else content

    def typed_row(self, content: Content) -> dict[str, Any]:
        """Return the plain fields as the typed table and the form hold them: one value a line."""
        return {
            f.attribute: "\n".join(f.value(content)) if f.repeats else f.value(content)
            for f in self._typed
        }

    def with_typed_row(self, content: Content, row: Mapping[str, Any]) -> Content:
        """Return the content with the plain fields of a cleaned form."""
        values = {f.attribute: row[f.attribute] for f in self._typed}
        lists = {f.attribute for f in self._typed if f.repeats}
        values |= {name: tuple(filter(str.strip, values[name].splitlines())) for name in lists}
        return self.with_values(content, values)

    @cached_property
    def _typed(self) -> list[Field]:
        return self.used_in(Use.FORM, plain=True)

    def cells(self, content: Content) -> dict[str, str]:
        """Return the plain fields as the cells of an exported row."""
        return {
            f.name: join_cell(f.texts(content), f.parse if f.repeats else lambda cell: [cell])
            for f in self.used_in(Use.EXPORT, plain=True)
        }

    def with_cells(self, content: Content, row: Row, problems: list[Problem]) -> Content:
        """Return the content with the plain fields that the row has cells for."""
        values: dict[str, Any] = {}
        for field in self.plain:
            for cell in row.all(field.name):
                if (value := field.parse(cell)) is None:
                    problems.append(unreadable(field.name, cell))
                elif field.repeats:
                    values[field.attribute] = values.get(field.attribute, ()) + value
                else:
                    values.setdefault(field.attribute, value)
        return self.with_values(content, values)

    def with_added(
        self, merged: Content, stored: Content, new: Content, given: Collection[str] | None
    ) -> Content:
        """Finish a merge: an added field keeps its value if the input has no place for it."""
        spoken = set(given or ())
        values = {
            f.attribute: f.value(new if f.texts(new) or spoken & {f.name, f.attribute} else stored)
            for f in self.added
        }
        return self.with_values(merged, values)

    def with_unseen(self, edited: Content, previous: Any) -> Content:
        """Finish a form's content: an added field that is not on the form keeps its value."""
        unseen = (f for f in self.added if Use.FORM not in f.use)
        return self.with_values(edited, {f.attribute: f.value(previous) for f in unseen})

    def added_texts(self, content: Content) -> list[str]:
        """Return the public text of the added fields, for the search index."""
        # A date's day and month would pass for the numbers that people search by.
        worded = (f for f in self.added if not (f.private or f.is_date))
        return [text for f in worded for text in f.texts(content)]


def _extended(struct: type[Content], fields: Sequence[Field]) -> type[Content]:
    """Subclass the struct with an attribute for each field. With none set, it equals a struct."""

    def equals(own: Any, other: Any) -> Any:
        return struct.__eq__(own, made(**asdict(other)) if type(other) is struct else other)

    methods = {
        "__eq__": equals,
        "__ne__": lambda own, other: equals(own, other) is not True,
        "__hash__": lambda own: hash(struct(*astuple(own)[: -len(fields)])),
    }
    types: list[Any] = [tuple[str, ...] if f.repeats else f.type for f in fields]
    attributes = [
        (field.attribute, held | msgspec.UnsetType, msgspec.UNSET)
        for field, held in zip(fields, types, strict=True)
    ]
    made: Any = msgspec.defstruct(
        f"Extended{struct.__name__}", attributes, bases=(struct,), namespace=methods
    )
    # Where pickle looks for it.
    globals()[made.__name__] = made
    return made
