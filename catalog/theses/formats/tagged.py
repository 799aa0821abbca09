"""Refer (`%T Title`) and RIS (`TI  - Title`): a tag and a value on each line."""

import re
from collections.abc import Iterable, Iterator, Mapping

from catalog.formats.problems import error
from catalog.formats.text import collapse, fold
from catalog.theses.formats.degrees import names_thesis, read_degree
from catalog.theses.formats.entries import REPOSITORY, Entry, citation_key, entry_pairs, read_entry
from catalog.theses.formats.keywords import join_keywords
from catalog.theses.formats.people import inverted, with_role
from catalog.theses.formats.record import ADVISOR, Reading, ThesisRecord

# Field → tags; the first is the one written.
_REFER = {
    "author": "A", "title": "T", "englishtitle": "J Q", "year": "D", "date": "8", "type": "9",
    "programme": "B", "school": "I", "address": "C", "pages": "P", "keywords": "K",
    "abstract": "X", "committee": "E", "advisor": "Y", "language": "G", "url": "U", "doi": "R",
    "citationkey": "F", "targetfile": "3", "repository": "4", "metadatarepository": "2",
}  # fmt: skip
_RIS = {
    "author": "AU A1", "title": "TI T1", "englishtitle": "TT", "year": "PY Y1", "date": "DA",
    "type": "M3", "programme": "T2", "school": "PB", "address": "CY PP", "pages": "SP",
    "keywords": "KW", "abstract": "AB N2", "advisor": "A3", "committee": "A4 A2",
    "language": "LA", "url": "UR L2", "doi": "DO", "citationkey": "ID", "repository": "AN",
}  # fmt: skip
_REFER_FIELDS, _RIS_FIELDS = (
    {tag: name for name, each in tags.items() for tag in each.split()} for tags in (_REFER, _RIS)
)
_REFER_LINE = re.compile(r"%(@[A-Za-z][\w-]*|\S)(?:\s+(.*))?", re.DOTALL)
_RIS_LINE = re.compile(r"([A-Z][A-Z0-9])\s{1,3}[-–—](?:\s+(.*))?", re.DOTALL)
_BLANK = " \t\r\n\xa0\ufeff\x1a"


def is_refer(head: str) -> bool:
    return len(set(re.findall(r"(?:^|[\r\n])[ \t]*%([0ATD])[ \t\xa0]+\S", head[:8000]))) >= 2


def is_ris(head: str) -> bool:
    return bool(re.search(r"(?:^|[\r\n])[ \t]*TY\s{1,3}[-–—]\s+[A-Za-z]+[ \t]*[\r\n]", head[:8000]))


def _entries(lines: Iterable[str], pattern: re.Pattern[str], opener: str) -> Iterator[Entry]:
    """Divide lines into entries, with the tags as names. A line with no tag continues a value."""
    raw: list[str] = []
    tags: list[tuple[str, list[str]]] = []
    start, is_parted = 0, False

    def finished() -> Entry:
        return Entry(start, "".join(raw), [(tag, "\n".join(v).strip()) for tag, v in tags])

    for number, line in enumerate(lines, 1):
        text = line.strip(_BLANK)
        found = pattern.fullmatch(text)
        # Classic Refer has no opening tag, only blank lines.
        if tags and found and (found[1] == opener or (is_parted and tags[0][0] != opener)):
            yield finished()
            raw, tags = [], []
        if found:
            start = start if tags else number
            tags.append((found[1], [found[2] or ""]))
        elif tags:
            tags[-1][1].append(text)
        if tags:
            raw.append(line)
        is_parted = not text
    if tags:
        yield finished()


def _renamed(tags: list[tuple[str, str]], names: dict[str, str]) -> list[tuple[str, str]]:
    pairs = []
    for tag, value in tags:
        name = names.get(tag) or (tag[1:].lower() if tag[1:] and tag[0] == "@" else f"tag {tag}")
        if name == "keywords" and "," in value:
            value = collapse(value)
        elif name != "keywords":
            value = re.sub(r"(?<!\n)\n(?!\n)", " ", value)
        pairs.append((name, value))
    return pairs


def read_refer(lines: Iterable[str], defaults: Mapping[str, str]) -> Iterator[Reading]:
    """Read each entry of a Refer (EndNote) file."""
    for entry in _entries(lines, _REFER_LINE, "0"):
        sort = entry.get("0") or ("" if entry.get("9") or not entry.get("J") else "Article")
        entry.other_type = "" if re.search(r"thes|tese|dissert", fold(sort)) else sort
        entry.pairs = _renamed([pair for pair in entry.pairs if pair[0] != "0"], _REFER_FIELDS)
        yield read_entry(entry, defaults)


def read_ris(lines: Iterable[str], defaults: Mapping[str, str]) -> Iterator[Reading]:
    """Read each entry of a RIS file."""
    for entry in _entries(lines, _RIS_LINE, "TY"):
        # BDTD writes `masterThesis` or `doctoralThesis`.
        sort = entry.get("TY")
        entry.other_type = "" if sort.upper() in ("THES", "DISS") or names_thesis(sort) else sort
        entry.degree = read_degree(sort).degree
        if all(tag != "ER" for tag, _ in entry.pairs):
            entry.problems.append(
                error("entry-unfinished", "", "The entry has no closing “ER”; it may be cut short.")
            )
        several = sum(tag == "KW" for tag, _ in entry.pairs) > 1
        tags = []
        for tag, value in entry.pairs:
            if tag in ("PY", "Y1", "DA"):
                value = "/".join(filter(None, value.split("/")[:3]))
            elif tag == "KW" and several:
                value = value.replace("\n", ";") + ";"
            elif tag == "AN" and not re.fullmatch(REPOSITORY, value):
                tag = "@accession"
            if tag == "UR":
                tags += [(tag, url) for url in re.split(r"(?:;\s|\|\||\n)(?=https?://)", value)]
            elif tag not in ("TY", "ER"):
                tags.append((tag, value))
        entry.pairs = _renamed(tags, _RIS_FIELDS)
        yield read_entry(entry, defaults)


def _pairs(thesis: ThesisRecord, with_extras: bool, key: str) -> list[tuple[str, str]]:
    pairs = [("citationkey", key or citation_key(thesis))]
    pairs += [("author", inverted(person)) for person in thesis.authors]
    pairs += entry_pairs(thesis, with_extras)
    pairs += [
        ("advisor", inverted(p)) if p.role == ADVISOR else ("committee", with_role(p))
        for p in thesis.committee
    ]
    return [(name, collapse(value)) for name, value in pairs]


def write_refer(thesis: ThesisRecord, with_extras: bool = False, key: str = "") -> str:
    """Write a thesis as a Refer entry. `with_extras` adds the source's unused fields."""
    pairs = _pairs(thesis, with_extras, key)
    if thesis.subjects:
        pairs.append(("keywords", collapse(join_keywords([s.value for s in thesis.subjects]))))
    lines = (f"%{_REFER[n][0] if n in _REFER else '@' + n} {value}\n" for n, value in pairs)
    return "%0 Thesis\n" + "".join(lines) + "\n"


def write_ris(thesis: ThesisRecord, with_extras: bool = False, key: str = "") -> str:
    """Write a thesis as a RIS entry. RIS has no room for extras."""
    pairs = _pairs(thesis, False, key)
    keywords = [collapse(subject.value) for subject in thesis.subjects]
    # A lone KW is read as a list, and so is any that has a semicolon.
    is_lone = len(keywords) == 1
    pairs += [("keywords", join_keywords([k]) if is_lone or ";" in k else k) for k in keywords]
    lines = (
        f"{_RIS[name][:2]}  - {value.replace('-', '/') if name == 'date' else value}\r\n"
        for name, value in pairs
        if name in _RIS
    )
    return "TY  - THES\r\n" + "".join(lines) + "ER  - \r\n\r\n"
