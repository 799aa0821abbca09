"""Finds what a table export leaves out, by reading its rows back."""

from collections import Counter
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from msgspec import Struct
from msgspec.structs import astuple

from catalog.formats import xml
from catalog.formats.attachments import attachments_of, with_attachments
from catalog.formats.tables.table import Row
from catalog.formats.text import collapse
from catalog.records.kinds import Kind
from catalog.records.models import Door, Record
from catalog.records.submissions import Origin

# Reading a row costs more than writing it. After this many records, those of a shape that has
# always lost the same things are only sampled.
READ_ALL_UP_TO = 2000
_TRUSTED_AFTER = 10
_ONE_IN = 20
# Items come back in their order, so the match of one is among the first few that are left.
_NEAREST_AMONG = 10
# Publishing sets it anew.
_STAMP = "updated"
_FILES = "attached files"


@dataclass
class _Shape:
    """What records with the same fields filled have lost."""

    lost: frozenset[str]
    seen: int = 0
    varies: bool = False


class Omissions:
    """Counts, for each thing that rows do not hold, the records that have it."""

    def __init__(self, kind: Kind[Any]) -> None:
        self.kind = kind
        self.counts: Counter[str] = Counter()
        self._guessed: set[str] = set()
        self._examples: dict[str, Record] = {}
        self._shapes: dict[Hashable, _Shape] = {}
        self._records = 0
        self._cataloguer = kind.cataloguer(Origin(Door.FILE))

    def note(self, record: Record, cells: Mapping[str, str]) -> None:
        """Count what the record holds and its row does not."""
        self._records += 1
        key = _shape_of(record.data)
        shape = self._shapes.get(key)
        if shape and self._may_pass_over(shape):
            self._guessed |= shape.lost
        else:
            lost = self._lost(record, self._read_back(cells))
            shape = shape or _Shape(lost)
            shape.varies |= lost != shape.lost
            shape.lost = lost
            if len(self._shapes) < 10 * READ_ALL_UP_TO:
                self._shapes[key] = shape
            for name in lost:
                self._examples.setdefault(name, record)
        shape.seen += 1
        self.counts.update(shape.lost)

    def lines(self) -> Iterator[str]:
        """Say what was left out, and what keeps it. Nothing if the rows hold everything."""
        if not self.counts:
            return
        yield "The table leaves out:"
        groups: dict[str, list[str]] = {}
        for name, count in sorted(self.counts.items(), key=lambda pair: (-pair[1], pair[0])):
            whole, _, part = name.rpartition(": ")
            about = "about " if name in self._guessed else ""
            counted = f"{part} ({about}{count} record{'s' * (count != 1)})"
            groups.setdefault(f"{whole}: " if whole else name, []).append(counted)
        for whole, parts in groups.items():
            yield f"  {whole if whole.endswith(': ') else ''}{', '.join(parts)}"
        unkept = sorted(name for name in self.counts if not self._is_in_xml(name))
        if not unkept:
            yield "--format xml keeps all of these."
        elif len(unkept) < len(self.counts):
            yield f"--format xml keeps these, except {'; '.join(unkept)}."
            yield "`acervo backup` keeps all of them."
        else:
            yield "`acervo backup` keeps all of these."

    def _may_pass_over(self, shape: _Shape) -> bool:
        is_trusted = shape.seen >= _TRUSTED_AFTER and not shape.varies
        return is_trusted and self._records > READ_ALL_UP_TO and shape.seen % _ONE_IN > 0

    def _read_back(self, cells: Mapping[str, str]) -> Any:
        fields = {field: [(field, cell)] if cell else [] for field, cell in cells.items()}
        return self.kind.sheets.read_row(Row(0, dict(cells), fields)).content

    def _lost(self, record: Record, back: Any) -> frozenset[str]:
        held = with_attachments(record.data, ())
        files = frozenset([_FILES] if attachments_of(record.data) else ())
        if back is None or back == held:
            return files
        # What an import fills in again, such as the collection's publisher, is not lost.
        back = self._cataloguer.complete(back, record.collection, [])
        return files.union(differences("", held, back))

    def _is_in_xml(self, name: str) -> bool:
        """Try it on a record that has the thing. One that is not public has no XML."""
        record = self._examples[name]
        rendition = record.renditions.filter(prefix=self.kind.formats[0].prefix).first()
        if not (rendition and rendition.body):
            return False
        back = self.kind.files.read_element(xml.parse(rendition.metadata.encode()), {}).content
        return back is not None and name not in self._lost(record, back)


def _shape_of(value: Any) -> Hashable:
    """Tell which fields are filled, at every depth, and which lists hold more than one item."""
    if isinstance(value, Struct):
        parts = [bool(p) and (type(p) is str or _shape_of(p)) for p in astuple(value)]
        return getattr(value, "element", ""), *parts
    if isinstance(value, tuple):
        return len(value) > 1, frozenset(map(_shape_of, value))
    return True


def differences(name: str, held: Any, back: Any) -> Iterator[str]:
    """Name the parts of `held` that `back` lacks or has otherwise: `authors: lattes`."""
    if not held or held == back or name == _STAMP:
        return
    if isinstance(held, Struct) and type(back) is type(held):
        for field in held.__struct_fields__:
            label = field.replace("_", " ")
            label = f"{name}: {label}" if name else label
            yield from differences(label, getattr(held, field), getattr(back, field))
    elif isinstance(held, tuple):
        had, has = set(held), set(back)
        spare = [item for item in back if item not in had]
        for item in held:
            if item not in has:
                yield from _item_differences(name, item, back, spare)
    elif not (back and isinstance(held, str) and isinstance(back, str)):
        yield name
    elif collapse(held) != collapse(back):
        yield f"{name} as written"


def _item_differences(name: str, item: Any, back: Any, spare: list[Any]) -> Iterator[str]:
    """Compare an item with the most like it among the `spare` ones, which loses that one."""
    # A list of mixed elements, as a law's texts are, names each by its element.
    element = getattr(item, "element", "")
    alike = [each for each in spare if getattr(each, "element", "") == element]
    if not (alike and isinstance(item, Struct)):
        has_one = any(getattr(each, "element", "") == element for each in back)
        label = element or name
        yield f"{label} as written" if alike else f"further {label}" if has_one else label
        return
    nearest = min(alike[:_NEAREST_AMONG], key=lambda each: len(list(differences(name, item, each))))
    spare.remove(nearest)
    yield from differences(element or name, item, nearest)
