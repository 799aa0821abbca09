"""URLib's own records: `field value` lines, a blank line between records, lists in braces."""

import re
from collections.abc import Iterable, Iterator, Mapping

from catalog.formats.problems import Problem, Warns, error, warning
from catalog.formats.text import fold
from catalog.theses.formats.entries import IDENTIFIERS, PEOPLE, UNDERSTOOD, Entry, read_entry
from catalog.theses.formats.record import Reading

KNOWN = UNDERSTOOD | {
    *IDENTIFIERS, "referencetype", "size", "visibility", "area", "citationkey", "course",
    "dissemination", "group", "hostcollection", "index", "metadatarepository", "numberoffiles",
    "secondarydate", "targetfile",
}  # fmt: skip
_FIELD = re.compile(r"([^\W\d_][\w-]{0,60}):?(?:\s+(.*))?", re.DOTALL)
_LISTED = re.compile(r"\{([^{}]*)\}")
_PROSE = ("title", "englishtitle", "abstract", "keywords")
# A line that starts with one of these is wrapped prose, not a field.
_SMALL_WORD = re.compile(
    r"d?[aeo]s?|n[ao]s?|em|com|para|por|que|uma?|se|an|the|of|and|in|on|to|for|with|is|are|that|by"
)
_BLANK = " \t\r\n\xa0\u200b\ufeff\x1a"


def is_urlib(head: str) -> bool:
    """Tell whether the start of a file has URLib's fields."""
    lines = [line for line in map(str.strip, head.splitlines()[:300]) if line[:1] not in "#"]
    found = [_FIELD.fullmatch(line) for line in lines]
    names = [f[1].lower() if f and f[2] and f[2][0] != "=" else "" for f in found]
    return len(KNOWN.intersection(names)) >= 2 and bool(KNOWN.intersection(names[:10]))


def read_urlib(lines: Iterable[str], defaults: Mapping[str, str]) -> Iterator[Reading | Problem]:
    """Read each record of a URLib file, with one warning for each unknown field."""
    reported: set[str] = set()
    for draft in _drafts(lines):
        entry = draft.entry()
        for name in dict(entry.pairs):
            if name not in KNOWN and name not in reported and "cpf" not in name:
                reported.add(name)
                yield warning(
                    "field-unknown",
                    name,
                    "The field “{name}” (record at line {line}) is kept but not used. If that "
                    "line continues the one above it, indent it.",
                    name=name,
                    line=entry.line,
                )
        yield read_entry(entry, defaults)


def _drafts(lines: Iterable[str]) -> Iterator["_Draft"]:
    draft = None
    for number, line in enumerate(lines, 1):
        text = line.replace("\xa0", " ").strip(_BLANK)
        if draft and draft.ends_before(line, text):
            yield draft
            draft = None
        if draft is None and text and not text.startswith("#"):
            draft = _Draft(number, _indent(line))
        if draft:
            draft.add(number, line, text)
    if draft:
        yield draft


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip(_BLANK))


class _Draft(Warns):
    """A record that is being read, a line at a time."""

    def __init__(self, line: int, margin: int) -> None:
        self.line, self.margin = line, margin
        self.raw: list[str] = []
        self.fields: list[tuple[str, list[str]]] = []
        self.problems: list[Problem] = []
        # Braces open in the last field, and the line on which it started.
        self.depth = self.opened = 0

    @property
    def current(self) -> str:
        return self.fields[-1][0] if self.fields else ""

    def field_in(self, line: str, text: str) -> re.Match[str] | None:
        """Match a line that starts a field; None if it continues the value above it."""
        found = _FIELD.fullmatch(text)
        if not found:
            return None
        word, indent = found[1], _indent(line) - self.margin
        is_known = word.lower() in KNOWN
        if self.depth:
            # A brace that was never closed must not swallow the rest of the file.
            return found if is_known and indent <= 0 else None
        if self.current not in _PROSE:
            is_field = indent <= 0 and (word[0].islower() or bool(self.current))
            return found if is_known or is_field else None
        if (self.current, word) == ("abstract", "ABSTRACT") or indent > is_known:
            return None
        return (
            found if is_known or (word[0].islower() and not _SMALL_WORD.fullmatch(word)) else None
        )

    def ends_before(self, line: str, text: str) -> bool:
        if not self.depth:
            return not text
        return not self.raw[-1].strip(_BLANK) and bool(self.field_in(line, text))

    def add(self, number: int, line: str, text: str) -> None:
        if found := self.field_in(line, text):
            self.close()
            text = found[2] or ""
            self.fields.append((found[1].lower(), []))
            self.opened = number
        elif text.startswith("#") and not (self.depth or _indent(line) > self.margin):
            text = ""
        elif not self.fields:
            self.problems.append(
                error(
                    "line-unreadable",
                    "",
                    "Line {line} does not start with a field's name: “{text}”. A blank line "
                    "ends a record, so a value must have none, or stand in braces.",
                    line=number,
                    text=text,
                )
            )
            self.fields.append(("note", []))
        elif text and self.current in _PROSE and not self.depth and _indent(line) <= self.margin:
            self.warn(
                "line-joined",
                self.current,
                "Line {line} was read as continuing “{name}”.",
                line=number,
                name=self.current,
            )
        self.raw.append(line)
        parts = self.fields[-1][1]
        if self.depth or (text.startswith("{") and (not parts or parts[0].startswith("{"))):
            self.depth = max(0, self.depth + text.count("{") - text.count("}"))
        if text or self.depth:
            parts.append(text)

    def close(self) -> None:
        if self.depth:
            self.depth = 0
            self.problems.append(
                error(
                    "brace-unclosed",
                    self.current,
                    "The brace opened on line {line} is never closed.",
                    line=self.opened,
                )
            )

    def entry(self) -> Entry:
        self.close()
        entry = Entry(self.line, "".join(self.raw), problems=self.problems, is_native=True)
        for name, parts in self.fields:
            values = _people("\n".join(parts)) if name in PEOPLE else [_unbraced(name, parts)]
            entry.pairs += [(name, value) for value in values]
        sort = entry.get("referencetype")
        if sort and not re.search(r"thes|tese|dissert", fold(sort)):
            entry.other_type = sort
        return entry


def _unbraced(name: str, parts: list[str]) -> str:
    value = " ".join(part or "\n\n" for part in parts).replace(" \n\n ", "\n\n")
    if name == "keywords" and value.count("{") > 1:
        return ";".join(_LISTED.findall(value)) + ";"
    inside = value[1:-1]
    is_whole = value[:1] + value[-1:] == "{}" and inside.find("{") <= inside.find("}")
    return inside.strip() if is_whole and ("{" in inside) == ("}" in inside) else value


def _people(value: str) -> list[str]:
    """Divide a Tcl list, `{ {Surname, Name} {Other, Name} }`, or at lines, `;` and `and`."""
    if value.count("{") > 1:
        value = _LISTED.sub(lambda found: ";" + " ".join(found[1].split()) + ";", value)
    return [name for name in map(str.strip, re.split(r"[{};\n]| and ", value)) if name]
