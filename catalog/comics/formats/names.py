"""People's names: telling a list from one name, and writing a name both ways."""

import re
from collections.abc import Iterable, Iterator

from catalog.comics.formats.record import Credit
from catalog.comics.formats.roles import role_code
from catalog.formats.text import collapse, match_key

_SUFFIX = re.compile(r"(?:jr|sr|j[uú]nior|filho|neto|sobrinho|ii|iii|iv|inc|ltda?|llc)\.?", re.I)
_PARTICLES = frozenset({"da", "das", "de", "del", "di", "do", "dos", "du", "le", "van", "von"})
_INITIAL = re.compile(r"(?:^|[\s.-])[^\W\d_]\.$")
_ABBREVIATION = re.compile(r"\b(?:jr|sr|inc|ltda?|co|corp|bros|pub|ed|cia|etc|dept|dr)\.$", re.I)
_LIFE_DATES = re.compile(
    r",\s*(?:(?:b|d|n|m|ca|fl|active|approximately|born|died)\.?\s*)*-?\d{3,4}\??"
    r"(?: [A-Z][a-z]+(?: \d\d?)?(?=-))?(?:-[^,;]*|\.)?(?=\s*(?:[,;]|$))"
)
_URI = re.compile(r"\s*https?://[^\s;\"]+|^880-\d\d ")
_TAG = re.compile(r"\[(person|organisation|organization|meeting/conference)\]")
_PARENTHESIS = re.compile(r"\s*\(([^()]*)\)")
_AND = re.compile(r" (?:e|and|&|y|et) | ?/ ?")


def heading(credit: Credit) -> str:
    """Write a name as `Surname, Forename` when its parts are known."""
    return credit.name or ", ".join(filter(None, (credit.surname, credit.forename)))


def headings(credits: Iterable[Credit], role: str) -> list[str]:
    """List the names of those with one role, surname first."""
    return [heading(credit) for credit in credits if credit.role == role]


def in_reading_order(credit: Credit) -> str:
    """Write a name as `John Romita, Jr.`, whichever way it is held."""
    if credit.name and (credit := person(credit.role, credit.name)).name:
        return credit.name
    forename, comma, suffix = credit.forename.partition(", ")
    return f"{forename} {credit.surname}{comma}{suffix}".strip()


def person(role: str, name: str) -> Credit:
    """Make a credit of a name. Only a name written surname first is divided into parts."""
    parts = [part.strip() for part in name.split(",")]
    suffixes = [part for part in parts[1:] if _SUFFIX.fullmatch(part)]
    others = [part for part in parts[1:] if part not in suffixes]
    if len(others) != 1 or not (parts[0] and others[0]):
        return Credit(role, name)
    return Credit(role, forename=", ".join(others + suffixes), surname=parts[0])


def without_full_stop(text: str) -> str:
    """Remove a closing full stop, unless it ends an initial or an abbreviation."""
    keeps = text.endswith("..") or _INITIAL.search(text) or _ABBREVIATION.search(text)
    return text if keeps else text.removesuffix(".")


def split_values(cell: str) -> list[str]:
    """Divide a cell at bars and line breaks or, if it has no bars, at semicolons too."""
    cell = cell if "|" in cell else re.sub(r'(?:^|;)"([^"]*)"(?=;|$)', r";\1", cell)
    parts = re.split(r"[|\n]" if "|" in cell else r"[;\n]", cell)
    return list(filter(None, map(collapse, parts)))


def split_commas(text: str) -> list[str]:
    """Divide at commas, except in `Romita, Jr.` and inside parentheses."""
    parts: list[str] = []
    for part in filter(None, map(str.strip, re.split(r",(?![^()]*\))", text))):
        if parts and _SUFFIX.fullmatch(part):
            parts[-1] += f", {part}"
        else:
            parts.append(part)
    return parts


def _is_inverted(parts: list[str]) -> bool:
    """Tell one name, `Moore, Alan`, from two, `Alan Moore, Dave Gibbons`."""
    if len(parts) != 2:
        return False
    surname, forename = (part.partition(",")[0].split() for part in parts)
    return (
        min(len(surname), len(forename)) == 1
        or surname[0].lower() in _PARTICLES
        or (len(surname) == 2 and bool(_SUFFIX.fullmatch(surname[1])))
        or forename[-1].lower() in _PARTICLES
        or bool(_INITIAL.search(forename[-1]))
    )


def _split_and(text: str) -> list[str]:
    """Divide `Stan Lee e Jack Kirby` and `Goscinny & Uderzo`, but not `João Costa e Silva`."""
    parts = _AND.split(text)
    short = {len(part.split()) < 2 for part in parts}
    return parts if len(short) == 1 or "/" in text or "&" in text else [text]


def inverted_pairs(text: str) -> list[str]:
    """Divide `Lima, Ana, Costa, Rui` into two people; none if commas may divide names."""
    # A library's heading has dates, an address or a role in lower case among its commas.
    if text.count(",") < 3 or re.search(r"[|;\n\d]|https?:|, [a-z]{4}", text):
        return []
    parts = split_commas(text)
    bare = [_PARENTHESIS.sub("", part).partition(",")[0].split() for part in parts]
    if len(parts) < 4 or len(parts) % 2 or not all(bare) or _AND.search(_PARENTHESIS.sub("", text)):
        return []

    def is_part(name: list[str]) -> bool:
        """Tell whether a name is one word, apart from particles, initials and suffixes."""
        minor = (
            w.lower() in _PARTICLES or _INITIAL.search(w) or _SUFFIX.fullmatch(w) for w in name
        )
        return len(name) - sum(map(bool, minor)) <= 1

    if not (all(map(is_part, bare[::2])) and any(map(is_part, bare[1::2]))):
        return []
    return [", ".join(parts[start : start + 2]) for start in range(0, len(parts), 2)]


def _people(text: str) -> list[str]:
    if pairs := inverted_pairs(text):
        return pairs
    parts = split_commas(text)
    halves = _AND.split(text)
    if len(halves) > 1 and all(_is_inverted(split_commas(half)) for half in halves):
        return halves
    if _is_inverted(parts) and not _AND.search(parts[1]):
        return [text]
    return [each for part in parts for each in _split_and(part)]


def _take_roles(text: str, any_term: bool) -> tuple[str, list[str]]:
    """Take `, artist ; author` off the end."""
    roles: list[str] = []
    while found := re.search(r"\s*[,;]\s*([a-z][^,;]*)$", text):
        term = found[1].strip()
        is_third = "," in text[: found.start()]
        unknown = not (role_code(term) or (any_term and is_third))
        if unknown or _SUFFIX.fullmatch(term):
            break
        roles.insert(0, role_code(term))
        text = text[: found.start()]
    return text, list(filter(None, roles))


def _credits(name: str, roles: list[str], role: str) -> Iterator[Credit]:
    for note in _PARENTHESIS.findall(name):
        terms = list(map(role_code, re.split(r"[,/]| e | and ", note)))
        # `Wells, H. G. (Herbert George)` spells out its initials.
        if all(terms) or re.search(r",.*\. \(", name):
            roles = roles + list(filter(None, terms))
            name = collapse(name.replace(f"({note})", ""))
    if match_key(name):
        yield from (person(each, name) for each in roles or [role])


def read_credits(cell: str, role: str) -> Iterator[Credit]:
    """Read the people in a cell. `role` is for those who are given none of their own."""
    if len(pieces := _TAG.split(cell)) > 1:
        for text, tag in zip(pieces[::2], [*pieces[1::2], "person"], strict=True):
            name, roles = _take_roles(_LIFE_DATES.sub("", text.strip(" ;")), any_term=True)
            if tag == "person":
                yield from _credits(name, roles, role)
            elif name:
                yield from (Credit(each, name) for each in roles or [role])
        return
    listed = split_values(cell)
    for text in listed:
        if "|" in cell:
            whole = "," in text and not _is_inverted(split_commas(text))
            yield from [Credit(role, text)] if whole else _credits(text, [], role)
            continue
        plain = _LIFE_DATES.sub("", _URI.sub("", text))
        name, roles = _take_roles(plain.rstrip(", "), any_term=bool(_URI.search(text)))
        name = without_full_stop(name)
        # A library's heading, or an entry of a list, is one person whatever its commas.
        single = plain != text or roles or (len(listed) > 1 and not _AND.search(name))
        for each in [name] if single else _people(name):
            yield from _credits(each, roles, role)
