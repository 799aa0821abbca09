"""JSON as a table: a list of objects, an object that holds such a list, or JSON Lines."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any, TextIO

import ijson

from catalog.formats.decoding import detect_encoding, doubts, open_text
from catalog.formats.probe import Probe
from catalog.formats.problems import InputError, error
from catalog.formats.tables.sheet import SEPARATOR, Line, Sheet, cell_text

_EVENTS_SAMPLED = 5000
_NAMES = ("name", "nome")
_DEEPEST = 100
_COMMENTS = re.compile(r"\A(?:\s*(?://|#|```).*)+")


def is_json(probe: Probe) -> bool:
    """Also after a comment, so that the error is about JSON and not about columns."""
    start = "".join(_COMMENTS.sub("", probe.text[:2000]).split())
    return start.startswith(('{"', "[{", "[[", '["', "[]", "{}"))


def read_json(path: Path) -> Sheet:
    encoding = detect_encoding(path)
    opened = partial(_opened, path, encoding)
    with opened() as file:
        _check_depth(file)
    with opened() as file:
        prefix = _rows_prefix(file)

    def rows() -> Iterator[Any]:
        with opened() as file:
            yield from map(_spread, ijson.items(file, prefix, multiple_values=True))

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


@contextmanager
def _opened(path: Path, encoding: str) -> Iterator[_AsUtf8]:
    try:
        with open_text(path, encoding) as file:
            yield _AsUtf8(file)
    except (ijson.JSONError, UnicodeError, RecursionError) as failure:
        raise InputError(
            "json-malformed",
            "The JSON is not well formed: {cause}",
            cause=" ".join(str(failure).split()),
        ) from None


def _check_depth(file: _AsUtf8) -> None:
    """ijson names every level by its whole path, which takes the square of the depth."""
    steps, depth = {"start_map": 1, "start_array": 1, "end_map": -1, "end_array": -1}, 0
    for event, _ in ijson.basic_parse(file, multiple_values=True):
        if event in steps and (depth := depth + steps[event]) > _DEEPEST:
            raise InputError(
                "json-too-deep",
                "The JSON is nested more than {deepest} levels deep. Flatten its records.",
                deepest=_DEEPEST,
            )


def _rows_prefix(file: _AsUtf8) -> str:
    """Where the rows are: in the top list, in the longest list of objects, or at the top."""
    objects: Counter[str] = Counter()
    for count, (prefix, event, _) in enumerate(ijson.parse(file, multiple_values=True)):
        if count == 0 and event == "start_array":
            return "item"
        if event == "start_map" and (not prefix or prefix.endswith(".item")):
            objects[prefix] += 1
        if count > _EVENTS_SAMPLED:
            break
    lists = [prefix for prefix, _ in objects.most_common() if prefix.count(".item") == 1]
    return lists[0] if lists and objects[""] == 1 else ""


def _spread(row: Any) -> Any:
    """The members of an object inside a row are columns too: `edition.isbn`."""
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
    """An object that has a name stands for that name."""
    if isinstance(value, dict):
        value = [value[key] for key in _NAMES if key in value][:1] or list(value.values())
    if isinstance(value, list):
        return SEPARATOR.join(filter(None, map(_flat, value)))
    return cell_text(value)
