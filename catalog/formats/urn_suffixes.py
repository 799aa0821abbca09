"""What follows a work's name in a URN: its version, form and fragment (LexML Parte 2)."""

import re

from catalog.formats.text import natural_key
from catalog.formats.urn import Urn

IN_FORCE_ON = "versao.vigente.em"
_AS_SEEN_ON = "versao.consultada.em"
_DATED_REFERENCES = (IN_FORCE_ON, "versao.eficaz.em", _AS_SEEN_ON)
_ORIGINAL = ("", "versao.original", "inicio.vigencia")
_ALL_VERSIONS = "multivigente"
_DATE = re.compile(r"\d{4}(?:-\d\d){0,2}")
_PART = re.compile(r"\[([^,\]]+),([^,\]]+)\]|([^,\[\]]+)")
_ID = re.compile(r"([a-z]+)((?:\d+(?:-\d+)*)?)(u?)")
_UNIT_NAMES = {
    "prt": "Parte", "liv": "Livro", "tit": "Título", "cap": "Capítulo", "sec": "Seção",
    "sub": "Subseção", "art": "art.", "par": "§", "inc": "inciso", "ali": "alínea", "ite": "item",
    "pag": "p.", "col": "col.",
}  # fmt: skip
_NUMERALS = (
    (100, "C"), (90, "XC"), (50, "L"), (40, "XL"), (10, "X"), (9, "IX"), (5, "V"), (4, "IV"),
    (1, "I"),
)  # fmt: skip


def _fields(urn: Urn) -> list[str]:
    """Split a URN's version into its start, event and view date."""
    return [*urn.version.split(";"), "", ""][:3]


def _first_date(text: str) -> str:
    found = _DATE.match(text.lstrip("["))
    return found[0] if found else ""


def is_original(urn: Urn) -> bool:
    start, event, _ = _fields(urn)
    return start in _ORIGINAL or event in ("assinatura", "publicacao")


def version_start(urn: Urn) -> str:
    """Return when the version took effect, as nearly as its name says."""
    start, _, seen = _fields(urn)
    return _first_date(start) or _first_date(seen) or urn.date


def version_event(urn: Urn) -> str:
    return _fields(urn)[1]


def is_compilation(urn: Urn) -> bool:
    """Tell whether the URN names one text that shows every version."""
    return _fields(urn)[0] == _ALL_VERSIONS


def version_order(urn: Urn) -> tuple[bool, str, str]:
    """Return a sort key that puts the latest known version last."""
    return not is_compilation(urn), version_start(urn), _first_date(_fields(urn)[2])


def day_asked_for(reference: Urn) -> str:
    """Return the date in `@versao.vigente.em;2001-05-01`, or an empty string."""
    kind, day, _ = _fields(reference)
    return day if kind in _DATED_REFERENCES and _DATE.fullmatch(day) else ""


def versions_named(reference: Urn, urns: list[Urn]) -> list[Urn]:
    """Select the URNs whose version is the one that the reference asks for."""
    if day := day_asked_for(reference):
        # A month or a year means its last day.
        begun = [urn for urn in urns if not is_compilation(urn) and version_start(urn) <= day + "~"]
        if _fields(reference)[0] == _AS_SEEN_ON:
            begun = [urn for urn in begun if _first_date(_fields(urn)[2]) <= day + "~"]
        latest = max(map(version_order, begun), default=None)
        return [urn for urn in begun if version_order(urn) == latest] or [
            urn for urn in urns if is_compilation(urn) and urn.date <= day + "~"
        ]
    same = [urn for urn in urns if urn.version == reference.version]
    return same or [urn for urn in urns if _version_matches(reference, urn)]


def _version_matches(reference: Urn, urn: Urn) -> bool:
    (start, event, seen), actual = _fields(reference), _fields(urn)
    if start in _ORIGINAL:
        same_start = is_original(urn)
    elif _DATE.fullmatch(start):
        same_start = bool(urn.version) and f"{version_start(urn)}-".startswith(f"{start}-")
    else:
        same_start = start == actual[0]
    return same_start and event in ("", actual[1]) and actual[2].startswith(seen)


def form_of(urn: Urn) -> tuple[str, list[str]]:
    """Return the content type and languages: Portuguese text unless the URN says otherwise."""
    content_type, _, languages = urn.form.partition(";")
    return content_type or "texto", (languages or "pt-br").split(",")


def has_form(urn: Urn, form: str) -> bool:
    """Tell whether a URN has this form.

    `form` may leave out the content type or the languages; `pt` takes in `pt-br`.
    """
    content_type, _, languages = form.partition(";")
    actual_type, actual_languages = form_of(urn)
    return content_type in ("", actual_type) and all(
        any(f"{actual}-".startswith(f"{wanted}-") for actual in actual_languages)
        for wanted in filter(None, languages.split(","))
    )


def plain_id(fragment: str) -> str:
    """Spell ids so that the usual variants are the same."""
    # The official linker writes a sole paragraph now as par1u, now as par1.
    return fragment.replace("par1u", "par1").replace("_cpt_", "_")


def fragment_spans(fragment: str) -> list[tuple[str, str]]:
    """List the first and last id of each range. A lone id is both."""
    return [(first or one, last or one) for first, last, one in _PART.findall(fragment)]


def _place(name: str) -> list[str]:
    return [natural_key(level) for level in name.split("_")]


def _holds(span: tuple[str, str], name: str) -> bool:
    first, last = map(_place, span)
    place = _place(name)
    return len(first) == len(place) and first <= place <= last


def fragments_meet(wanted: str, actual: str) -> bool:
    """Tell whether two lists of ids and ranges have a provision in common."""
    return any(
        any(_holds(one, end) for end in other) or any(_holds(other, end) for end in one)
        for one in fragment_spans(plain_id(wanted))
        for other in fragment_spans(plain_id(actual))
    )


def enclosing(fragment: str) -> str:
    """Return the fragment one level up: `art5` for `art5_par2`, and nothing for `art5`."""
    ends = (end for first, last, one in _PART.findall(fragment) for end in (first, last, one))
    return ",".join(dict.fromkeys(filter(None, (end.rpartition("_")[0] for end in ends))))


def gazette_page(fragment: str) -> int | None:
    found = re.fullmatch(r"pag(\d{1,7})(?:_col\d+)?", fragment)
    return int(found[1]) if found else None


def fragment_label(fragment: str) -> str:
    """Write `art5_par2_inc2` as a lawyer writes it: `art. 5º, § 2º, inciso II`."""
    return "; ".join(
        " a ".join(", ".join(map(_level_label, end.split("_"))) for end in ends if end)
        for ends in _PART.findall(fragment)
    )


def to_roman(number: int) -> str:
    text = ""
    for value, numeral in _NUMERALS:
        times, number = divmod(number, value)
        text += numeral * times
    return text


def _level_label(level: str) -> str:
    found = _ID.fullmatch(level)
    if level == "cpt" or level == "par1u":
        return "caput" if level == "cpt" else "parágrafo único"
    if not found or found[1] not in _UNIT_NAMES or not found[2] or found[3]:
        return level
    number, *inserted = map(int, found[2].split("-"))
    if any(not 0 < each <= 26 for each in inserted):
        return level
    text = str(number)
    if found[1] in ("art", "par"):
        text += "º" if number < 10 else ""
    elif found[1] == "ali" and 0 < number <= 26:
        text = chr(96 + number)
    elif found[1] not in ("ite", "pag", "col") and 0 < number < 400:
        text = to_roman(number)
    return f"{_UNIT_NAMES[found[1]]} " + "-".join([text, *(chr(64 + each) for each in inserted)])
