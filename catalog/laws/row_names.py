"""Builds a row's URN from whichever cells hold its parts. A cell outranks a default."""

import re
from contextlib import suppress
from functools import lru_cache
from itertools import product
from typing import NamedTuple
from urllib.parse import unquote

from catalog.formats.citations.act_types import BY_SPHERE, read_type
from catalog.formats.dates import read_date
from catalog.formats.designations import (
    Designation,
    is_listed_type,
    read_designation,
    read_sphere,
    split_type,
)
from catalog.formats.lexml.built_in_terms import type_for
from catalog.formats.lexml.naming import (
    build_urn,
    keys_for,
    read_number,
    sphere_of,
    sphere_of_place,
)
from catalog.formats.lexml.vocabulary import AUTHORITY, LOCALITY, TYPE, Vocabulary, state_code
from catalog.formats.problems import InputError, Problem, error, warning
from catalog.formats.tables.columns import header_key
from catalog.formats.tables.table import Row
from catalog.formats.text import fold, words
from catalog.formats.urn import Urn, canonical, make_number, make_word
from catalog.laws import profile_checks
from catalog.laws.columns import is_blank, is_urn

_PARTS = (
    LOCALITY, "state", "sphere", AUTHORITY, TYPE, "type_name", "date", "gazette_date", "year",
    "number",
)  # fmt: skip
_URN_IN_LINK = re.compile(r"urn:lex:[^\s&#?|/]+", re.IGNORECASE)
_HOUSES = {"camara": "camara.deputados", "senado": "senado.federal"}
_HOUSE_ADDRESS = re.compile(r"https?://(?:[\w-]+\.)*(camara|senado)\.(?:leg|gov)\.br/")
_PLANALTO = re.compile(r"https?://(?:[\w-]+\.)*planalto\.gov\.br/(\S*)")
_DATE_WORDS = re.compile(r"\d,? (?:de |DE |De )|/|\d-\d|\d [12]\d{3}")
_ISSUER_WORDS = re.compile(r"federal|estad|munic|distrital", re.IGNORECASE)
_DEPTHS = {"federal": 1, "estadual": 2, "distrital": 2, "municipal": 3}


class Naming(NamedTuple):
    """The URN that a row was given, and how."""

    urn: str
    # False if the row gave its URN, or nothing to build one from.
    is_built: bool = False
    # See `Submission.hints` and `Submission.former_keys`.
    hints: dict[str, str] | None = None
    former: tuple[str, ...] = ()


def name_row(row: Row, vocabulary: Vocabulary, problems: list[Problem]) -> Naming:
    """Take the row's URN, or build one from its cells and the defaults."""
    if written := row.get("urn") or next(filter(is_urn, row.all("identifier")), ""):
        try:
            urn, notes = Urn.read(written)
        except InputError:
            # The checks say what is wrong with it.
            return Naming(written)
        problems += [note for note in notes if note.code == "urn-not-canonical"]
        return Naming(str(urn))
    found: list[Problem] = []
    said, defaults = _cells(row)
    if not said and row.get("identifier"):
        # It corrects a record that has its URN.
        return Naming("")
    _add_designation(row, said, vocabulary, found)
    _add_type(row, said, defaults, vocabulary)
    _add_gazette_year(said, found)
    _add_addresses(row, said, defaults, vocabulary)
    parts = defaults | said | _issuer(said, defaults, vocabulary, found)
    if "date" in defaults and "date" not in said and "year" in said:
        parts["date"] = defaults["date"] if said["year"] in defaults["date"] else ""
    if "year" in defaults and "year" not in said and ("date" in said or "/" in row.get("number")):
        parts["year"] = ""
    built, understood = build_urn(parts, vocabulary, found)
    if linked := _linked(row, understood if "number" in said else {}):
        return Naming(str(linked), True, None, (str(built),) if built and built != linked else ())
    problems += profile_checks.missing_as_one(found)
    if built is None:
        return Naming("", True, understood | {"urn": ""})
    return Naming(str(built), True, None, _former_names(row, built, vocabulary))


def _cells(row: Row) -> tuple[dict[str, str], dict[str, str]]:
    """Return the parts that the row's own cells hold, and those that defaults offer."""
    said, defaults = {}, {name: value for name, value in row.defaults.items() if name in _PARTS}
    for name in _PARTS:
        for header, value in row.fields.get(name, ())[:1]:
            if not header:
                defaults[name] = value
            elif not is_blank(value) or (name == "number" and value == "-"):
                said[name] = value
    if said.get("year") == "0":
        del said["year"]
    if said.get(AUTHORITY, "").isdigit() and (AUTHORITY in defaults or "sphere" in said):
        # Another database's number for the body.
        del said[AUTHORITY]
    if "state" in said and not state_code(f"br;{_state_word(said['state'])}"):
        # `Estado` is also how far a bill has got.
        del said["state"]
    if LOCALITY in said and _is_city_column(row.fields[LOCALITY][0][0]):
        code = state_code(f"br;{make_word(said[LOCALITY])}")
        if code in ("sp", "rj", "go", "ap") and "state" not in said:
            said["state"] = code
        if code and "state" in said:
            said[LOCALITY] += f" - {said['state']}"
    return said, defaults


@lru_cache(maxsize=64)
def _state_word(name: str) -> str:
    urn = canonical(f"urn:lex:br;{name}:a:b")
    return urn.locality.removeprefix("br;") if urn else ""


@lru_cache(maxsize=64)
def _is_city_column(header: str) -> bool:
    return bool({"municipio", "cidade", "city"} & set(words(header)))


def _add_designation(
    row: Row, said: dict[str, str], vocabulary: Vocabulary, problems: list[Problem]
) -> None:
    """Fill the gaps from a cell such as `Lei nº 1.234, de 6 de março de 2021`."""
    number = said.get("number", "")
    named = None
    if not number.isdigit():
        if re.match(r"[\d.]+(?:-\w)?,? (?:de|DE) \d", number):
            named = read_designation(f"Lei nº {number}", vocabulary)
            named = named and named._replace(type="")
        named = named or read_designation(number or said.get(TYPE, ""), vocabulary)
    if named:
        said["number"] = named.number
        if not number or (named.type and not is_listed_type(said.get(TYPE, ""), vocabulary)):
            said.pop(TYPE, None)
        _take(named, said, has_own_number=False)
        return
    has_type = is_listed_type(said.get(TYPE, ""), vocabulary)
    for cell in dict.fromkeys(filter(None, (row.get("act"), row.get("title")))):
        if number and has_type and not _may_add(cell, said):
            continue
        if (named := read_designation(cell, vocabulary)) is None:
            continue
        own = read_number(number.partition("/")[0], "", [])
        if own and own != named.number:
            if has_type or row.get("act") != cell:
                continue
            problems.append(
                warning(
                    "number-differs",
                    "number",
                    "The number was taken from “{act}”, and not from the cell “{value}”.",
                    act=cell,
                    value=number,
                )
            )
        if own != named.number:
            said["number"] = named.number
        if not has_type and (_is_theme(row) or said.get(TYPE, "").isdigit()):
            said.pop(TYPE, None)
        _take(named, said, has_own_number=bool(own))
        return


def _may_add(cell: str, said: dict[str, str]) -> bool:
    """Tell whether a cell may add a date or an issuer to a row's type and number."""
    if "date" not in said and _DATE_WORDS.search(cell):
        return True
    if "sphere" in said or AUTHORITY in said:
        return False
    return bool(_ISSUER_WORDS.search(cell[:60])) or not fold(cell[:7]).startswith(
        ("lei", "decreto")
    )


def _take(named: Designation, said: dict[str, str], has_own_number: bool) -> None:
    """Fill the gaps in `said` from a parsed epígrafe."""
    if named.type:
        said.setdefault(TYPE, named.type)
    if len(named.date) == 4:
        said.setdefault("year", named.date)
    elif named.date and len(said.get("date", "")) <= 4:
        # The row's own year outranks one read from its title.
        year = said.get("date") or said.get("year", "")
        if named.date[:4].endswith(year[:4]):
            said["date"] = named.date
    if named.body and not (has_own_number and "sphere" in said):
        said.setdefault(AUTHORITY, named.body)
    if named.locality:
        said.setdefault(LOCALITY, named.locality)
    if named.sphere:
        said.setdefault("sphere", named.sphere)


def _is_theme(row: Row) -> bool:
    """Tell whether the type's column may well hold subjects."""
    return any(fold(header).startswith("categor") for header, _ in row.fields.get(TYPE, ()))


def _add_type(
    row: Row, said: dict[str, str], defaults: dict[str, str], vocabulary: Vocabulary
) -> None:
    """Choose among the type's acronym, its name, a default and a header such as `Nº da Lei`."""
    name, long_name = said.get(TYPE, ""), said.get("type_name", "")
    is_known = is_listed_type(name, vocabulary)
    # Each council has its own acronyms; those of Congress are in the vocabulary.
    is_of_congress = is_known and ";" in (type_for(name, "camara.deputados") or "")
    if long_name and not (is_known and not is_listed_type(long_name, vocabulary)):
        same = (type_for(name, "camara.deputados") or "").partition(";")[0]
        if not is_of_congress or same != type_for(long_name, ""):
            name = long_name
    elif not is_known and TYPE in defaults and (name.isdigit() or _is_theme(row)):
        name = ""
    if not name and TYPE not in defaults:
        name = _type_in_header(next(iter(row.fields.get("number") or [("", "")]))[0])
    said.pop(TYPE, None)
    for source, written in ((said, name), (defaults, defaults.get(TYPE, ""))):
        if written:
            source[TYPE], sphere = _without_sphere(written, vocabulary)
            if sphere:
                source.setdefault("sphere", sphere)


@lru_cache(maxsize=1024)
def _without_sphere(name: str, vocabulary: Vocabulary) -> tuple[str, str]:
    """Divide `Lei Municipal` into type and sphere, or write out `Lei Compl.` in full."""
    if vocabulary.keys_named(TYPE, name):
        return name, ""
    if "." in name and (typed := words(name)):
        cut = {word for found in re.findall(r"\w+(?=\.)", name) for word in words(found)}
        for term in vocabulary.terms(TYPE):
            for full in (term.label, *term.synonyms):
                listed = words(full)
                if len(listed) == len(typed) and all(
                    whole == word or (word in cut and len(word) > 2 and whole.startswith(word))
                    for whole, word in zip(listed, typed, strict=True)
                ):
                    return full, ""
    return split_type(name)


@lru_cache(maxsize=64)
def _type_in_header(header: str) -> str:
    text = " ".join(words(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header)))
    starts = (word.start() for word in re.finditer(r"\b(?:lei|decreto|portaria|resolucao)", text))
    found = next(filter(None, (read_type(text, start) for start in starts)), None)
    return found[0] if found and "projeto" not in text else ""


def _add_gazette_year(said: dict[str, str], problems: list[Problem]) -> None:
    """Take a missing year from the gazette's date, which is not the day of signing."""
    if "gazette_date" not in said or "date" in said or "year" in said:
        return
    if "/" in said.get("number", ""):
        return
    try:
        said["year"] = read_date(said["gazette_date"], problems)[:4]
    except InputError as failure:
        problems.append(failure.problem.at("date"))
        return
    problems.append(
        warning(
            "year-of-gazette",
            "date",
            "Only the date of publication is given, so the URN has just its year. "
            "If that is the day of signing, map its column to the date.",
        )
    )


def _add_addresses(
    row: Row, said: dict[str, str], defaults: dict[str, str], vocabulary: Vocabulary
) -> None:
    """Infer the issuer from a link to the Câmara, the Senate or the Planalto."""
    if AUTHORITY in said or "sphere" in said or LOCALITY in said:
        return
    address = _PLANALTO.match(row.get("url"))
    if address and (number := read_number(said.get("number", "").partition("/")[0], "", [])):
        if re.search(rf"(?<!\d)0*{re.escape(number)}(?!\d)", address[1].replace(".", "")):
            said["sphere"] = "federal"
    elif AUTHORITY not in defaults and ";" in (
        type_for(said.get(TYPE, ""), "senado.federal") or ""
    ):
        houses = {found[1] for cell in row.cells.values() if (found := _HOUSE_ADDRESS.match(cell))}
        if len(houses) == 1:
            said[AUTHORITY] = _HOUSES[houses.pop()]


def _issuer(
    said: dict[str, str], defaults: dict[str, str], vocabulary: Vocabulary, problems: list[Problem]
) -> dict[str, str]:
    names = (LOCALITY, "state", "sphere", AUTHORITY, TYPE)
    own, offered = (_Issuer(*(source.get(n, "") for n in names)) for source in (said, defaults))
    locality, state, authority, notes = _settle(own, offered, vocabulary)
    problems += notes
    return {LOCALITY: locality, "state": state, AUTHORITY: authority}


class _Issuer(NamedTuple):
    locality: str
    state: str
    sphere: str
    authority: str
    type: str


@lru_cache(maxsize=1024)
def _settle(
    own: _Issuer, offered: _Issuer, vocabulary: Vocabulary
) -> tuple[str, str, str, tuple[Problem, ...]]:
    """Choose the locality, state and authority from the row's cells and the defaults."""

    def key(scheme: str, name: str) -> str:
        keys = keys_for(scheme, name, vocabulary) if name else []
        return keys[0] if len(keys) == 1 else ""

    if own.sphere and not read_sphere(own.sphere) and not own.authority:
        own = own._replace(authority=own.sphere)
    own_body, offered_body = key(AUTHORITY, own.authority), key(AUTHORITY, offered.authority)
    offered_sphere = sphere_of(offered_body, vocabulary) or read_sphere(offered.sphere)
    sphere = read_sphere(own.sphere) or ("" if own.locality else sphere_of(own_body, vocabulary))
    locality, state = own.locality or offered.locality, own.state or offered.state
    home = key(LOCALITY, offered.locality)
    if own.state and not own.locality:
        if not sphere and not own_body and offered_sphere == "federal":
            state = ""
        elif home and state_code(home) != state_code(key(LOCALITY, own.state)):
            locality = ""
    place = key(LOCALITY, locality or state)
    if locality and state and place.count(";") != 1:
        place = place or key(LOCALITY, f"{locality} - {state}")
    authority, notes = own.authority or offered.authority, []
    if read_sphere(own.sphere) and own_body and _is_named_by_sphere(own.type, own_body):
        authority = ""
    if not own.authority and offered_body:
        if sphere and offered_sphere:
            is_foreign = _DEPTHS[sphere] != _DEPTHS[offered_sphere]
        elif sphere:
            is_foreign = bool(home) and _DEPTHS[sphere] != home.count(";") + 1
        else:
            is_national = bool(own.locality) and place == "br"
            is_foreign = is_national and offered_sphere not in ("", "federal")
        if is_foreign:
            authority = ""
        elif offered_sphere == "federal" and _is_named_by_sphere(own.type, offered_body):
            authority = "federal"
    sphere = sphere or ("" if authority or own.locality else read_sphere(offered.sphere))
    if sphere == "federal":
        locality, state = "br", ""
    elif sphere == "distrital":
        locality, state = "br;distrito.federal", ""
    elif sphere == "estadual" and (code := state_code(place)):
        locality, state = code, ""
        sphere = sphere_of_place(key(LOCALITY, code))
    elif sphere and place and place.count(";") + 1 < _DEPTHS[sphere] and own.sphere:
        problem = error(
            "sphere-unplaced",
            LOCALITY,
            "The act is {sphere}, but its place is given only as “{place}”. "
            "Give its state or its city.",
            kit_error=5,
            sphere=sphere,
            place=locality or state,
        )
        if len(own.sphere) == 1:
            # SAPL's one-letter codes are often left as the form first offers them.
            problem, sphere = problem.as_warning(), ""
        elif sphere == "municipal":
            sphere = ""
        notes.append(problem)
    return locality, state, authority or sphere, tuple(notes)


def _is_named_by_sphere(name: str, body: str) -> bool:
    """Tell a type, such as a law or a decree, whose URN names a sphere and no body."""
    act_type = type_for(name, body)
    return act_type in BY_SPHERE and act_type != "decreto.legislativo"


def _linked(row: Row, understood: dict[str, str]) -> Urn | None:
    """Find a URN inside a link, unless the row's number or year shows it to be another act's."""
    for address in row.all("url"):
        found = "urn" in address and _URN_IN_LINK.search(unquote(address))
        urn = canonical(found[0]) if found else None
        if urn and urn.numbers and urn.dates:
            year = understood.get("date", "")[:4]
            if understood.get("number") in (None, *urn.numbers) and year in ("", str(urn.year)):
                return urn.work
    return None


def _former_names(row: Row, urn: Urn, vocabulary: Vocabulary) -> tuple[str, ...]:
    """List the URNs that version 0.1.0 may have made of these cells, which it took as typed."""
    cores = _former_cores(
        urn.core, *(row.get(name) for name in (LOCALITY, "state", AUTHORITY, TYPE)), vocabulary
    )
    dates, numbers = {urn.dates}, {urn.descriptor.partition(";")[2]}
    if row.get("year"):
        # The date's column may have been unknown.
        dates.add(urn.dates[:4])
    if not row.get("date") or len(urn.dates) == 4:
        with suppress(InputError):
            dates.add(read_date(row.get("date") or _released_gazette_date(row) or urn.dates, []))
    if not (cell := row.get("number")).isdigit() and cell:
        cell = re.sub(r"\A\D*(?=\d)", "", cell)
        numbers.add(make_number(re.sub(rf" ?/ ?(?:{urn.dates[:2]})?{urn.dates[2:4]}\Z", "", cell)))
    if len(cores) == len(dates) == len(numbers) == 1:
        return ()
    names = {f"urn:lex:{core}:{date};{n}" for core, date, n in product(cores, dates, numbers)}
    return tuple(sorted(names - {str(urn)}))


def _released_gazette_date(row: Row) -> str:
    cells = row.fields.get("gazette_date", ())
    return next((value for header, value in cells if header_key(header) == "datapublicacao"), "")


@lru_cache(maxsize=1024)
def _former_cores(
    core: str, place: str, state: str, body: str, name: str, vocabulary: Vocabulary
) -> set[str]:
    locality, authority, act_type = core.split(":")
    places, bodies, types = {locality}, {authority}, {act_type, act_type.partition(";")[0]}
    if locality.count(";") == 2:
        # Without the municipalities, a city's key came from its name as typed.
        city = re.sub(r" ?[-/,(–] ?[A-Za-z]{2}\)?\Z", "", place)
        places |= {f"{locality.rpartition(';')[0]};{make_word(city)}"} if ";" not in city else set()
    elif locality == "br" and place and state and (word := _state_word(state)):
        places.add(f"br;{word};{make_word(place)}")
    if make_word(body):
        bodies.add(make_word(body))
    if make_word(name):
        types.add(make_word(name))
    return {":".join(each) for each in product(places, bodies, types)}
