"""BibTeX and biblatex, as URLib and reference managers write them."""

import itertools
import logging
import re
from collections.abc import Iterable, Iterator, Mapping
from urllib.parse import quote

import bibtexparser
from bibtexparser import model

from catalog.formats.problems import error
from catalog.theses.formats.degrees import BACHELOR, DOCTOR, MASTER
from catalog.theses.formats.entries import PEOPLE, Entry, citation_key, entry_pairs, read_entry
from catalog.theses.formats.flat import ONE_URL
from catalog.theses.formats.keywords import join_keywords
from catalog.theses.formats.people import inverted, with_role
from catalog.theses.formats.record import Reading, ThesisRecord
from catalog.theses.formats.tex import from_tex, to_tex

# Each failed entry is reported as a problem instead.
logging.getLogger("bibtexparser").setLevel(logging.ERROR)

_DEGREES = {
    "mastersthesis": MASTER, "masterthesis": MASTER, "mscthesis": MASTER, "phdthesis": DOCTOR,
    "bachelorsthesis": BACHELOR, "bachelorthesis": BACHELOR, "thesis": "", "monography": "",
}  # fmt: skip
_VERBATIM = ("url", "doi", "file", "targetfile")
_OPENING = re.compile(r"(?:^|[\r\n])[ \t]*@[A-Za-z]+[ \t]*[{(]\s*[^\s,={}]*\s*[,=]")
_LONGEST_VALUE = 1_000_000
# An `@` that the parser would take for an entry's: in a remark, or starting a line of a value.
_NO_ENTRY = re.compile(
    r"^([ \t]*%[^@\n{}]*|[ \t]*(?=@(?!comment|preamble)\w*[ \t]*[{(][^{}(),=\n]*[})]))@",
    re.IGNORECASE | re.MULTILINE,
)
# A noncharacter, which stands for such an `@` while the file is parsed.
_AT = "\ufdd0"


def is_bibtex(head: str) -> bool:
    """Tell whether the start of a file is BibTeX."""
    found = _OPENING.search(head)
    # A spreadsheet may have a column of BibTeX; a BibTeX file has only remarks above its entries.
    above = head[: found.start()].splitlines() if found else []
    return bool(found) and not any(line.count('"') % 2 for line in above if line[:1] != "%")


def read_bibtex(lines: Iterable[str], defaults: Mapping[str, str]) -> Iterator[Reading]:
    """Read each entry of a BibTeX file. A malformed one gives a reading with an error."""
    ended = [line.rstrip("\r\n") + "\n" for line in lines]
    text, offsets = "".join(ended), [0, *itertools.accumulate(map(len, ended))]
    strings: dict[str, str] = {}
    # Without the library's own clean-up, which passes over entries whose key is repeated.
    for block in bibtexparser.parse_string(_NO_ENTRY.sub(rf"\1{_AT}", text), parse_stack=[]).blocks:
        line, raw = (block.start_line or 0) + 1, (block.raw or "").replace(_AT, "@")
        while isinstance(block, model.ParsingFailedBlock) and block.ignore_error_block is not None:
            block = block.ignore_error_block
        if isinstance(block, model.String):
            strings[block.key.lower()] = _evaluated(block.value, strings)
        elif isinstance(block, model.Entry):
            yield _read(block, Entry(line, raw), strings, defaults)
        elif isinstance(block, model.ParsingFailedBlock):
            problem = error(
                "bibtex-malformed",
                "",
                "The BibTeX entry that starts on line {line} cannot be read: {cause}",
                line=line,
                cause=getattr(block.error, "abort_reason", block.error),
            )
            yield Reading(
                None, [problem], line=line, raw=_whole_entry(text, raw, offsets[line - 1])
            )


def _whole_entry(text: str, start: str, offset: int) -> str:
    """Find a malformed entry's whole text; the parser gives only what precedes the fault."""
    begin = text.find(start, offset)
    following = _OPENING.search(text, begin + 1)
    return text[begin : following.start() if following else None]


def _read(
    block: model.Entry, entry: Entry, strings: dict[str, str], defaults: Mapping[str, str]
) -> Reading:
    sort = block.entry_type.lower()
    if sort not in _DEGREES:
        entry.other_type = sort
        return read_entry(entry, defaults)
    entry.degree = _DEGREES[sort]
    entry.pairs.append(("citationkey", block.key))
    for each in block.fields:
        # A remark may stand above a field, or make a remark of it.
        name = each.key.rpartition("\n")[2].strip().lower()
        value = _evaluated(each.value, strings).replace(_AT, "@")
        if len(_split(each.value, r"=")) > 1:
            entry.problems.append(
                error("bibtex-malformed", name, "A comma is missing after “{name}”.", name=name)
            )
        if name in PEOPLE:
            people = map(from_tex, _split(value, r"(?i:\sand\s)|;(?=\s)"))
            entry.pairs += [(name, one) for one in people if one != "others"]
        elif name in _VERBATIM:
            plain = re.sub(r"\\(?=[_%&#])|^\\url|[{}]", "", " ".join(value.split()))
            # Mendeley lists every address in the one field.
            entry.pairs += [(name, one) for one in re.split(r" (?=https?://)", plain)]
        elif not name.startswith("%"):
            entry.pairs.append((name, from_tex(value)))
    reading = read_entry(entry, defaults)
    if reading.given and not entry.get("doi"):
        reading.given |= {ONE_URL}
    return reading


def _split(value: str, divider: str) -> list[str]:
    """Divide a value, except inside braces and the quotation marks that enclose it."""
    parts, start, depth, is_quoted = [], 0, 0, False
    for found in re.finditer(rf'\\.|[{{}}"]|({divider})', value):
        if found[1] and not (depth or is_quoted):
            parts.append(value[start : found.start()])
            start = found.end()
        depth += (found[0] == "{") - (found[0] == "}")
        is_quoted ^= found[0] == '"' and not depth
    return [*parts, value[start:]]


def _evaluated(value: str, strings: dict[str, str]) -> str:
    """Join a value such as `inpe # ", SJC"`, with its @strings put in."""
    parts, size = [], 0
    for part in map(str.strip, _split(value, "#")):
        is_enclosed = part[:1] + part[-1:] in ("{}", '""')
        parts.append(part[1:-1] if is_enclosed else strings.get(part.lower(), part))
        size += 0 if is_enclosed else len(parts[-1])
        # @strings made of one another can double at each step.
        if size > _LONGEST_VALUE:
            return value
    return "".join(parts)


def _names(names: Iterable[str]) -> str:
    return " and ".join(re.sub(r"(?i)(\band\b|;)", r"{\1}", to_tex(name)) for name in names)


def write_bibtex(thesis: ThesisRecord, with_extras: bool = False, key: str = "") -> str:
    """Write a thesis as a BibTeX entry. `with_extras` adds the source's unused fields."""
    fields = {"author": _names(map(inverted, thesis.authors))}
    for name, value in entry_pairs(thesis, with_extras):
        plain = quote(value, safe=" !#$%&'()*+,/:;=?@[]") if name == "url" else to_tex(value)
        fields.setdefault(name, plain)
    # The second braces keep styles from lowering the capitals.
    fields["title"] = f"{{{fields.get('title', '')}}}"
    fields["keywords"] = to_tex(join_keywords([subject.value for subject in thesis.subjects]))
    fields["committee"] = _names(map(with_role, thesis.committee))
    sort = {MASTER: "mastersthesis", DOCTOR: "phdthesis"}.get(thesis.degree, "thesis")
    lines = "".join(f"  {name} = {{{value}}},\n" for name, value in fields.items() if value)
    return f"@{sort}{{{key or citation_key(thesis)},\n{lines}}}\n\n"
