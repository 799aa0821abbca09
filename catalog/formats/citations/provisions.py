"""Parts of an act: `art. 5º, § 2º, II` or `inciso II do § 2º do art. 5º` is `art5_par2_inc2`."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from catalog.formats.citations.prose import NUMBER_SIGN, OF, Prose

# A fragment's prefix: (depth, how it is written).
_UNITS = {
    "prt": (0, r"partes?"),
    "liv": (1, r"livros?"),
    "tit": (2, r"titulos?"),
    "cap": (3, r"capitulos?|caps?\."),
    "sec": (4, r"secao|secoes"),
    "sub": (5, r"subsecao|subsecoes"),
    "art": (6, r"artigos?|art(?:\.? ?º)?s?"),
    "cpt": (7, r"caput"),
    "par": (7, r"§ ?§?s?|paragrafos?|parags?|pars?(?=\.| unico)|p(?=\. ?u)"),
    "inc": (8, r"incisos?|incs?"),
    "ali": (9, r"alineas?|letras?|als?(?=\.)"),
    "ite": (10, r"item|itens"),
}
_ARTICLE = _UNITS["art"][0]
STARTS = "(?:" + "|".join(form for name, (_, form) in _UNITS.items()) + ")"
_LABEL = re.compile(
    "(?:" + "|".join(f"(?P<{name}>{form})" for name, (_, form) in _UNITS.items()) + ")"
    rf"(?:(?<=[§. ])|(?![a-z]))(?:(?<=s)[,:](?= ?\d))?\.?º? ?(?:{NUMBER_SIGN}(?=\d))?"
)
_CAPUT = re.compile(r'"?caput\b"?')
_ORDINALS = [
    "primeiro", "segundo", "terceiro", "quarto", "quinto", "sexto", "setimo", "oitavo", "nono",
    "decimo",
]  # fmt: skip
_INSERTED = r"(?P<inserted>(?:(?:-|- | -)[a-z](?![a-z0-9])){0,3})"
_ARABIC = re.compile(
    r"(?:(?P<number>\d\.\d{3}|\d{1,4})(?![0-9]|[./]\d|%)"
    # A raised `o` that was copied from a web page comes after a space.
    rf"(?: ?\.?º|\.?o\b| o(?= ?[,;.]| (?:{OF}|e|ao?) |-[a-z]\b))?(?:\.(?=-))?"
    rf"|(?P<word>{'|'.join(_ORDINALS)})\b|(?P<sole>unico\b|un\b\.?|u\b\.?)){_INSERTED}"
)
_ROMAN = re.compile(
    r"(?P<roman>(?=[ivxlc])c{0,3}(?:xc|xl|l?x{0,3})(?:ix|iv|v?i{0,3}))(?![a-z0-9]|/c)" + _INSERTED
)
_LETTER = re.compile(r'" ?(?P<quoted>[a-z]) ?"|(?P<letter>[a-z])(?![a-z0-9º]|/c)')
_AFTER_BARE_LETTER = re.compile(rf"\)|[,;.]|$| (?:{OF}|e|a|ou)\b")
_BOTH = r"(?:(?:tod[oa]s|amb[oa]s) )?"
_FOLLOWING = r"(?:\)|,? e (?:seguintes|segs?\b\.?|ss\b\.?)|,? in fine|,? parte final)?"
# `Capítulo V (Dos Direitos)`
HEADING = r"(?: \([^()0-9]{1,120}\))?"
_JOINT = re.compile(
    rf"{HEADING}{_FOLLOWING}(?:(?P<of>(?: ?,)? {_BOTH}{OF} | n[oa] )"
    r"|(?P<range> (?:ao?|ate(?: [oa])?) )"
    r"|(?P<and>(?:(?: ?[,;])? (?:e/ou|e|ou|c/c|combinado com|bem como)| ?;|,(?= s(?:eu|ua)s? )) "
    r"(?:[dn]?[oa]s? (?=[a-z§\"]{2}|§))?(?P<own>s(?:eu|ua)s? )?)"
    r"|(?P<comma> ?, ?(?:n?[oa]s? (?=[a-z§\"]{2}|§))?| |(?=§)))"
)
_SIMPLE_JOINT = re.compile(r"(?P<comma>, ?)|(?P<and> e )")
_TAIL = re.compile(
    rf"{_FOLLOWING}(?:,? e (?:s(?:eu|ua)s? |respectiv[oa]s )?"
    r"(?:paragrafos|incisos|alineas|§§))?"
)
_PLURAL = re.compile(r"§ ?§|[a-z§]+s\b")
ARTICLES = re.compile(r"art(?:igo)?s")
_LONGEST_CHAIN = 300
_ROMAN_DIGITS = {"i": 1, "v": 5, "x": 10, "l": 50, "c": 100}


class Provision(NamedTuple):
    start: int
    end: int
    # Empty when the words do not lead up to an article or a division.
    fragment: str


@dataclass(eq=False)
class _Unit:
    name: str
    value: str
    start: int
    end: int
    joint: str = "comma"
    parent: "_Unit | None" = None
    is_cited: bool = True

    @property
    def depth(self) -> int:
        return _UNITS[self.name][0]

    def put_under(self, parent: "_Unit", cited_too: bool = False) -> None:
        self.parent = parent
        parent.is_cited = parent.is_cited and cited_too

    @property
    def fragment(self) -> str:
        path = [self]
        while path[0].parent and path[0].name != "art":
            path.insert(0, path[0].parent)
        if path[0].depth > _ARTICLE:
            return ""
        ids = [unit.name + unit.value for unit in path]
        if path[0].name == "art" and len(path) > 1 and path[1].name not in ("cpt", "par"):
            ids.insert(1, "cpt")
        return "_".join(ids)


def from_roman(numeral: str) -> int:
    values = [_ROMAN_DIGITS[digit] for digit in numeral]
    return sum(-v if v < after else v for v, after in zip(values, [*values[1:], 0], strict=True))


def read_provisions(
    prose: Prose, start: int, continued: bool = False
) -> tuple[list[Provision], int]:
    """Read the provisions listed at `start`, in spans that do not overlap, and the list's end.

    A list that is `continued` opens with an article's bare number.
    """
    number = _arabic(prose, start) if continued else None
    first = _Unit("art", number[0], start, number[1]) if number else _labelled(prose, start)
    units = _read_units(prose, first)
    if not units:
        return [], start
    _arrange(units)
    tail = _TAIL.match(prose.text, units[-1].end)
    return _spans(units), tail.end() if tail else units[-1].end


def _read_units(prose: Prose, unit: _Unit | None) -> list[_Unit]:
    units: list[_Unit] = []
    while unit:
        units.append(unit)
        unit = _next_unit(prose, units) if len(units) < _LONGEST_CHAIN else None
    return units


def _next_unit(prose: Prose, units: list[_Unit]) -> _Unit | None:
    # The simple joints are for letters that look like words: `alíneas a, e e f`.
    for pattern in (_JOINT, _SIMPLE_JOINT):
        joint = pattern.match(prose.text, units[-1].end)
        if joint is None:
            continue
        kind = joint.lastgroup or "comma"
        unit = _labelled(prose, joint.end())
        if unit is None and kind != "of":
            unit = _unlabelled(prose, joint.end(), kind, units)
        if unit:
            unit.joint = kind
            if kind == "range" and unit.depth < units[-1].depth:
                # `acrescenta o § 3º ao art. 5º`
                unit.joint = "of"
            elif kind == "of" and unit.depth >= units[-1].depth:
                unit.joint = "and"
            elif joint.groupdict().get("own") and unit.depth > units[-1].depth:
                unit.put_under(units[-1], cited_too=True)
            return unit
    return None


def _labelled(prose: Prose, start: int) -> _Unit | None:
    if caput := _CAPUT.match(prose.text, start):
        return _Unit("cpt", "", start, caput.end())
    label = _LABEL.match(prose.text, start)
    if label is None or not label.lastgroup:
        return None
    name = label.lastgroup
    readers = {"art": [_arabic], "par": [_arabic], "ali": [_letter]}.get(name, [_roman, _arabic])
    for reader in readers:
        if value := reader(prose, label.end()):
            return _Unit(name, value[0], start, value[1])
    return None


def _unlabelled(prose: Prose, start: int, joint: str, units: list[_Unit]) -> _Unit | None:
    """Read a unit with no label: the next of a list (`arts. 1º e 2º`) or a level (`5º, II, b`)."""
    last = units[-1]
    if (value := _roman(prose, start)) and not (last.name == "ali" and value[1] - start == 1):
        name = last.name if last.depth < _ARTICLE else "inc"
        is_capital = prose.written(start, start + 1).isupper()
        if last.name == "inc" and not is_capital and prose.text[start] in "cl":
            name, value = "ali", _letter(prose, start)
    elif value := _arabic(prose, start):
        numbered = [unit for unit in units if unit.name in ("art", "par", "ite")]
        if not numbered or value[0].endswith("u"):
            return None
        name = numbered[-1].name
        # `arts. 5º, § 1º, e 37`: a lone paragraph does not open a list of its own.
        first = next((u for u in reversed(numbered) if _LABEL.match(prose.text, u.start)), last)
        is_list = _PLURAL.match(prose.text, first.start)
        # Nor does a list go on past its `e` or a semicolon: `arts. 4º, §§ 1º e 2º, e 9º`.
        is_closed = ";" in prose.text[last.end : start] or (
            numbered[-1] is not first and numbered[-1].joint in ("and", "range")
            and not _follows(numbered[-1].value, value[0])
        )  # fmt: skip
        if (not is_list or is_closed) and ARTICLES.match(prose.text, numbered[0].start):
            name = "art"
    elif value := _letter(prose, start):
        name, is_quoted = "ali", prose.text[start] == '"'
        if not is_quoted and not (
            last.name in ("inc", "ali") and _AFTER_BARE_LETTER.match(prose.text, value[1])
        ):
            return None
    if value is None:
        return None
    unit = _Unit(name, value[0], start, value[1])
    if unit.depth > last.depth:
        if joint != "comma":
            return None
        unit.put_under(last)
    elif unit.depth == last.depth:
        unit.parent = last.parent
    return unit


def _follows(earlier: str, later: str) -> bool:
    """Tell whether one number comes straight after the other, as 3 does after 2."""
    return earlier.isdigit() and later == str(int(earlier) + 1)


def _with_insertions(number: object, found: re.Match[str]) -> tuple[str, int]:
    """Append an inserted unit's letters to its number: `12-B` is `12-2`."""
    letters = re.findall("[a-z]", found["inserted"])
    return "-".join([str(number), *(str(ord(each) - 96) for each in letters)]), found.end()


def _arabic(prose: Prose, start: int) -> tuple[str, int] | None:
    found = _ARABIC.match(prose.text, start)
    if found is None:
        return None
    if found["number"]:
        return _with_insertions(int(found["number"].replace(".", "")), found)
    return _with_insertions("1u" if found["sole"] else _ORDINALS.index(found["word"]) + 1, found)


def _roman(prose: Prose, start: int) -> tuple[str, int] | None:
    found = _ROMAN.match(prose.text, start)
    return _with_insertions(from_roman(found["roman"]), found) if found else None


def _letter(prose: Prose, start: int) -> tuple[str, int] | None:
    found = _LETTER.match(prose.text, start)
    return (str(ord(found["quoted"] or found["letter"]) - 96), found.end()) if found else None


def _arrange(units: list[_Unit]) -> None:
    """Give each unit its parent.

    `do art. 5º` claims the smaller units before it; the rest hang from what precedes them.
    """
    for index, unit in enumerate(units):
        if unit.joint == "of":
            first = index
            while first and units[first - 1].depth > unit.depth:
                first -= 1
            _descend(units[first:index], across_and=False)
            for claimed in units[first:index]:
                if claimed.parent is None:
                    claimed.put_under(unit)
    _descend(units, across_and=True)


def _descend(units: list[_Unit], across_and: bool) -> None:
    open_units: list[_Unit] = []
    for unit in units:
        steps_down = bool(open_units) and open_units[-1].depth < unit.depth
        while open_units and open_units[-1].depth >= unit.depth:
            open_units.pop()
        beside = steps_down and unit.joint != "comma"
        if open_units and unit.parent is None and (across_and or not beside):
            unit.put_under(open_units[-1], cited_too=beside)
        if beside and not across_and:
            open_units.clear()
        open_units.append(unit)


def _spans(units: list[_Unit]) -> list[Provision]:
    found: list[Provision] = []
    start = None
    for index, unit in enumerate(units):
        if not unit.is_cited and unit.joint == "of" and found and start is None:
            found[-1] = found[-1]._replace(end=unit.end)
            continue
        start = unit.start if start is None else start
        if unit.is_cited:
            previous = units[index - 1]
            if unit.joint == "range" and previous.is_cited and previous.fragment and unit.fragment:
                # The word between the two ends stands for the whole range.
                whole = f"[{previous.fragment},{unit.fragment}]"
                found.append(Provision(previous.end + 1, unit.start - 1, whole))
            found.append(Provision(start, unit.end, unit.fragment))
            start = None
    return found
