"""JSON as a table: a list of objects, an object that holds such a list, or JSON Lines."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any, TextIO

import ijson

from catalog.formats.decoding import detect_encoding, doubts, open_text
from catalog.formats.probe import Probe
from catalog.formats.problems import InputError, error
from catalog.formats.tables.sheet import SEPARATOR, Line, Sheet, cell_text

_EVENTS_SAMPLED = 5000
_NAMES = ("name", "nome")
# Where a table of lists keeps the names of its columns.
_HEADERS = ("columns", "colunas", "fields", "header", "headers")
_YEAR = re.compile(r"[12][0-9]{3}")
_DEEPEST = 100
_LARGEST_SEARCHED = 20_000_000
_NOT_BLANK = re.compile(r"\S")
_STRING_OR_NAN = re.compile(r'("(?:[^"\\\n]|\\.)*+"?)|\bNaN\b')
_COMMENTS = re.compile(r"\A(?:\s*(?://|#|```).*)+")


def is_json(probe: Probe) -> bool:
    """Tell whether a file starts like JSON, even after a comment.

    JSON allows no comments, but the error should then be about JSON and not about columns.
    """
    start = "".join(_COMMENTS.sub("", probe.text[:2000]).split())
    return start.startswith(('{"', "[{", "[[", '["', "[]", "{}"))


def read_json(path: Path) -> Sheet:
    """Open a JSON file as a sheet, whose headers are all the keys of its rows."""
    encoding = detect_encoding(path)
    opened = partial(_opened, path, encoding)
    try:
        with opened() as file:
            _check_depth(file)
    except InputError:
        opened = partial(_opened, path, encoding, _NanAsNull)
        with opened() as file:
            _check_depth(file)
    with opened() as file:
        shape = _shape(file)

    def rows() -> Iterator[Any]:
        with opened() as file:
            yield from map(_spread, _rows(file, shape))

    headers = list(dict.fromkeys(key for row in rows() if isinstance(row, dict) for key in row))

    def lines() -> Iterator[Line]:
        if headers:
            yield Line(0, headers)
        for number, row in enumerate(rows(), 1):
            if isinstance(row, dict):
                yield Line(number, [_flat(row.get(header)) for header in headers])
            elif headers:
                problem = error("row-unreadable", "", "This entry is not a JSON object.")
                yield Line(number, [_flat(row)], problem)
            else:
                yield Line(number, [_flat(c) for c in (row if isinstance(row, list) else [row])])

    return Sheet("", lines, doubts(encoding))


class _AsUtf8:
    def __init__(self, file: TextIO) -> None:
        self.file = file

    def read(self, size: int) -> bytes:
        return self.file.read(size).encode()


class _NanAsNull(_AsUtf8):
    """For JSON from Python and pandas, which write an empty cell as `NaN`."""

    def read(self, size: int) -> bytes:
        # No string spans two lines, so a piece that ends with its line cuts none.
        text = self.file.read(size) + self.file.readline() if size else ""
        return _STRING_OR_NAN.sub(lambda found: found[1] or "null", text).encode()


def _place_of_fault(path: Path, encoding: str) -> str:
    """Find the line and column that ijson does not tell, if the file is small enough to hold."""
    if path.stat().st_size > _LARGEST_SEARCHED:
        return ""
    try:
        with open_text(path, encoding) as file:
            text, end, decoder = file.read(), 0, json.JSONDecoder()
        while start := _NOT_BLANK.search(text, end):
            end = decoder.raw_decode(text, start.start())[1]
    except json.JSONDecodeError as fault:
        return f"{fault.lineno}:{fault.colno}"
    except (ValueError, RecursionError):
        pass
    return ""


@contextmanager
def _opened(path: Path, encoding: str, reader: type[_AsUtf8] = _AsUtf8) -> Iterator[_AsUtf8]:
    try:
        with open_text(path, encoding) as file:
            yield reader(file)
    except (ijson.JSONError, UnicodeError, RecursionError) as failure:
        cause = " ".join(str(failure).split())
        if place := _place_of_fault(path, encoding):
            raise InputError(
                "json-malformed",
                "The JSON is not well formed at line and column {place}: {cause}",
                place=place,
                cause=cause,
            ) from None
        raise InputError(
            "json-malformed", "The JSON is not well formed: {cause}", cause=cause
        ) from None


def _check_depth(file: _AsUtf8) -> None:
    """Refuse JSON that is nested too deep.

    ijson names every level by its whole path, which takes the square of the depth.
    """
    steps, depth = {"start_map": 1, "start_array": 1, "end_map": -1, "end_array": -1}, 0
    for event, _ in ijson.basic_parse(file, multiple_values=True):
        if event in steps and (depth := depth + steps[event]) > _DEEPEST:
            raise InputError(
                "json-too-deep",
                "The JSON is nested more than {deepest} levels deep. Flatten its records.",
                deepest=_DEEPEST,
            )


@dataclass
class _Shape:
    """What the start of a file holds, by ijson's prefix."""

    objects: Counter[str] = field(default_factory=Counter)
    lists: Counter[str] = field(default_factory=Counter)
    # The plain values directly inside the objects or lists at each prefix.
    values: Counter[str] = field(default_factory=Counter)

    def width(self, prefix: str) -> float:
        return self.values[prefix] / ((self.objects[prefix] + self.lists[prefix]) or 1)

    def tables_in(self, outer: str) -> list[str]:
        """Return the prefixes of the rows of each list inside, the longest first."""
        start = f"{outer}." if outer else ""
        return [
            prefix
            for prefix, _ in (self.objects + self.lists).most_common()
            if prefix.startswith(start) and prefix.endswith(".item")
            if prefix.removeprefix(start).count(".item") == 1
        ]


def _shape(file: _AsUtf8) -> _Shape:
    shape, around = _Shape(), []
    for prefix, event, _ in islice(ijson.parse(file, multiple_values=True), _EVENTS_SAMPLED):
        if event in ("start_map", "start_array"):
            (shape.objects if event == "start_map" else shape.lists)[prefix] += 1
            around.append(prefix)
        elif event in ("end_map", "end_array"):
            around.pop()
        elif event != "map_key" and around:
            shape.values[around[-1]] += 1
    return shape


def _rows(file: _AsUtf8, shape: _Shape) -> Iterator[Any]:
    """Yield the top list's entries, those of the longest list inside, or the objects at the top."""
    outer = "item" if shape.lists[""] else ""
    tables = shape.tables_in(outer)
    if outer:
        # A record's own list, such as its credits, is narrower than a table inside a wrapper.
        around = shape.width(outer)
        tables = [each for each in tables if around <= 2 and shape.width(each) > 2 * around + 1]
    elif shape.objects[""] > 1:
        tables = []
    else:
        tables = [each for each in tables if shape.objects[each] or shape.width(each) > 1]
    if tables and (outer or shape.lists[tables[0]] or _is_a_group(tables[0])):
        for wrapper in ijson.items(file, outer, multiple_values=True):
            yield from _unwrapped(wrapper, tables[0].removeprefix(outer).strip("."), bool(outer))
    else:
        yield from ijson.items(file, tables[0] if tables else outer, multiple_values=True)


def _is_a_group(prefix: str) -> bool:
    """Tell whether the list is one of several, each under its year."""
    return bool(_YEAR.fullmatch(prefix.removesuffix(".item").rpartition(".")[2]))


def _unwrapped(wrapper: Any, path: str, inherits: bool) -> Iterator[Any]:
    """Yield the rows of a table inside an object; with `inherits`, each gets its values too."""
    *parents, name = path.removesuffix(".item").split(".")
    for parent in parents:
        wrapper = wrapper.get(parent) if isinstance(wrapper, dict) else None
    if not isinstance(wrapper, dict) or not isinstance(wrapper.get(name), list):
        # It is reported as a row that cannot be read, and not lost.
        yield wrapper
        return
    shared = {k: v for k, v in wrapper.items() if inherits and not isinstance(v, list | dict)}
    names: Any = next((wrapper[key] for key in _HEADERS if isinstance(wrapper.get(key), list)), [])
    if not all(isinstance(each, str) for each in names):
        names = []
    for key in wrapper if _YEAR.fullmatch(name) else [name]:
        for row in wrapper[key] if isinstance(wrapper[key], list) else ():
            if isinstance(row, list) and len(row) == len(names):
                row = dict(zip(names, row, strict=True))
            yield shared | row if isinstance(row, dict) else row


def _spread(row: Any) -> Any:
    """Add the members of a row's inner objects as columns of their own: `edition.isbn`."""
    if not isinstance(row, dict):
        return row
    return row | {
        f"{key}.{name}": member
        for key, value in row.items()
        if isinstance(value, dict)
        for name, member in value.items()
        if name not in _NAMES
    }


def _flat(value: Any) -> str:
    """Turn a JSON value into a cell's text. An object that has a name stands for that name."""
    if isinstance(value, dict):
        value = [value[key] for key in (*_NAMES, "__str__") if key in value][:1] or list(
            value.values()
        )
    if isinstance(value, list):
        return SEPARATOR.join(filter(None, map(_flat, value)))
    return cell_text(value)
