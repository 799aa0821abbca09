"""Builds an act's URN and epígrafe from its parts, as people write them."""

import re
from collections.abc import Collection, Mapping
from functools import lru_cache

from catalog.formats.dates import guess_century, in_portuguese, read_date
from catalog.formats.lexml.built_in_terms import type_for
from catalog.formats.lexml.near_names import misspelt_term, similar_cities
from catalog.formats.lexml.vocabulary import (
    AUTHORITY,
    LOCALITY,
    SPHERES,
    TYPE,
    Vocabulary,
    state_code,
)
from catalog.formats.problems import InputError, Problem, error, has_errors, warning
from catalog.formats.states import STATES
from catalog.formats.text import fold
from catalog.formats.urn import Urn, canonical, make_number, make_word

_PATTERN = "urn:lex:{locality}:{authority}:{type}:{date};{number}"
_KEY = re.compile(r"[a-z0-9._-]+([;,][a-z0-9._-]+)*")
_CITY_AND_STATE = re.compile(r"(.*\w) ?[-/,(–] ?([^-/,(–]+?)\)?|(.*\w) ([A-Z]{2})")
_BETWEEN_BODIES = re.compile(r"\s*[,;|+&]\s*|\s+e\s+")
_NUMBER_SIGN = re.compile(r"\A(?:(?:[a-z -]+ )?n(?:[.o]|um|umero|ro?){0,3}\s*|#\s*)(?=\d)")
_EXPONENT = re.compile(r"([1-9])(?:[.,]|(?=e\+))([0-9]*)e\+?([0-9]{1,2})")
_UNNUMBERED = re.compile(r"s[./ ]*n[o.]*|sem numero|-+")
# An error cell, no digit at all, or the date that a spreadsheet made of `01/2020`.
_NO_NUMBER = re.compile(r"#|[^0-9]+\Z|[12][0-9]{3}-[01][0-9]-[0-3][0-9]\b")
_WHOLE = re.compile(r"[1-9][0-9]{0,2}([.,\s][0-9]{3})+([.,]0{1,2})?|[0-9]{1,7}([.,]0{1,2})?")
_LETTERED = re.compile(r"([0-9]{1,3}(?:\.[0-9]{3})+|[0-9]{1,7}) ?[-/.]? ?([a-z])")
_WITH_YEAR = re.compile(r"(.*\w) ?/ ?([12]\.?[0-9]{3}|[0-9]{2})( ?- ?[A-Za-z])?")
_ANNEX = re.compile(r"(.*\d)[ ,(-]+(anexo(?: \w+)?)\)?", re.IGNORECASE)
_YEAR = re.compile(r"([12][0-9]{3})(?:[.,]0+)?")
_STATE_WORDS = {word: word for word, _ in STATES.values()} | {c: s[0] for c, s in STATES.items()}
# A place has one at a time, and LexML numbers it by its year.
_CHARTERS = ("constituicao", "lei.organica", "regimento.interno")
# Known by number and year, even when filed in the last days of the year before.
_BILLS = ("projeto.", "proposta.", "requerimento", "indicacao", "mocao")


def keys_for(scheme: str, name: str, vocabulary: Vocabulary) -> list[str]:
    """List the keys that a name may mean. An unlisted name gets one made by the URN rules."""
    if scheme == LOCALITY:
        return _places(name, vocabulary)
    if found := vocabulary.keys_named(scheme, name):
        return found
    if scheme == AUTHORITY and (bodies := _joint(name, vocabulary)):
        return [",".join(sorted({keys_for(scheme, body, vocabulary)[0] for body in bodies}))]
    return [name if _KEY.fullmatch(name) else make_word(name)] if make_word(name) else []


def _places(name: str, vocabulary: Vocabulary) -> list[str]:
    if fold(name).startswith("br;"):
        urn = canonical(f"urn:lex:{name}:authority:type")
        return [urn.locality] if urn else []
    if own := _STATE_WORDS.get(make_word(name)):
        # Courts' districts are also named after their states.
        return [f"br;{own}"]
    city, state = _city_and_state(name)
    if state and (cities := vocabulary.cities_named(city, state_code(state))):
        return cities
    found = vocabulary.keys_named(LOCALITY, name)
    if found or not state:
        return found
    return [state if _places(city, vocabulary) == [state] else f"{state};{make_word(city)}"]


def _city_and_state(name: str) -> tuple[str, str]:
    """Split `Ilhéus - BA` into `Ilhéus` and `br;bahia`."""
    parts = _CITY_AND_STATE.fullmatch(name[:200])
    state = parts and _STATE_WORDS.get(make_word(parts[2] or parts[4]))
    return (parts[1] or parts[3], f"br;{state}") if parts and state else (name, "")


def _joint(name: str, vocabulary: Vocabulary) -> list[str]:
    """Split joint issuers: two in `Anvisa, IBAMA`, none in `Secretaria de Educação, Cultura`."""
    if _KEY.fullmatch(name) and ";" in name:
        return []
    bodies = [body for body in _BETWEEN_BODIES.split(name) if make_word(body)]
    if len(bodies) < 2:
        # A slash may also lead from a body to its ministry, as in SVS/MS.
        bodies = name.split("/")
        keys = [vocabulary.keys_named(AUTHORITY, body) for body in bodies]
        ministries = {key[0].startswith("ministerio") for key in keys if key}
        return bodies if len(bodies) > 1 and all(keys) and len(ministries) == 1 else []
    sure = [(body.isupper() and " " not in body) or bool(vocabulary.keys_named(AUTHORITY, body))
            for body in bodies]  # fmt: skip
    is_in_capitals = name.isupper() and " " in bodies[0] and not sure[0]
    are_acronyms = any(sure) and not any(" " in body for body in bodies)
    first_words = {fold(body).split()[0] for body in bodies}
    is_joint = all(sure) or are_acronyms or len(first_words) == 1
    return bodies if is_joint and not is_in_capitals else []


def sphere_of(authority: str, vocabulary: Vocabulary) -> str:
    """Return a body's sphere: `federal` for ANVISA.

    Empty for a body that is not listed, or sits in several places.
    """
    for body in authority.split(","):
        if body in SPHERES:
            return body
        term = vocabulary.term(AUTHORITY, body.partition(";")[0])
        sphere = fold(term.facet_path.partition("::")[0]) if term else ""
        if sphere in SPHERES and "regional" not in body and "justica.distrito" not in body:
            return sphere
    return ""


def sphere_of_place(locality: str) -> str:
    if locality == "br;distrito.federal":
        return "distrital"
    return SPHERES[min(locality.count(";"), 2)]


def build_urn(
    parts: Mapping[str, str],
    vocabulary: Vocabulary,
    problems: list[Problem],
    trusted: Collection[str] = (),
) -> tuple[Urn | None, dict[str, str]]:
    """Build a URN from `locality state authority type date year number`.

    Returns the URN, or None after adding errors to `problems`, and the parts as understood.

    A name that makes no sense is refused, unless its part is among the `trusted`.
    """
    names = (parts.get(name, "") for name in (LOCALITY, "state", AUTHORITY, TYPE))
    locality, authority, act_type, notes = _core(*names, vocabulary, tuple(trusted))
    found = list(notes)
    date, number = _date_and_number(parts, act_type, found)
    understood = {
        LOCALITY: locality,
        AUTHORITY: authority,
        TYPE: act_type,
        "date": date,
        "number": number,
    }
    explained = {problem.field for problem in found if problem.severity == "error"}
    if LOCALITY in explained:
        # It would follow from the locality.
        explained.add(AUTHORITY)
    found += [
        error(
            "part-missing",
            name,
            "There is no URN, and no {field} to build one from. "
            "Fill it in, or give a default for {field}.",
            kit_error=5,
            field=name,
        )
        for name, value in understood.items()
        if not value and name not in explained
    ]
    urn = None
    if not has_errors(found):
        try:
            urn = Urn.read(_PATTERN.format(**understood))[0]
        except InputError as failure:
            found.append(failure.problem.at("urn"))
    problems += found
    return urn, {name: value or parts.get(name, "") for name, value in understood.items()}


@lru_cache(maxsize=1024)
def _core(
    place: str, state: str, body: str, name: str, vocabulary: Vocabulary, trusted: tuple[str, ...]
) -> tuple[str, str, str, tuple[Problem, ...]]:
    """Return the keys of the locality, the authority and the type, which many rows share."""
    found: list[Problem] = []
    authority = _term(AUTHORITY, body, vocabulary, found)
    locality = _locality(place, state, authority, vocabulary, found)
    if locality and not body:
        authority = _assume_sphere(locality, found)
    act_type = type_for(name, authority) or _term(TYPE, name, vocabulary, found)
    if ";" not in act_type:
        act_type = type_for(act_type, authority) or act_type
    written = {LOCALITY: (place, locality), AUTHORITY: (body, authority), TYPE: (name, act_type)}
    for scheme, (text, key) in written.items():
        if scheme not in trusted and (problem := nonsense(scheme, key, vocabulary, text)):
            found.append(problem)
    return locality, authority, act_type, tuple(found)


def nonsense(scheme: str, key: str, vocabulary: Vocabulary, written: str = "") -> Problem | None:
    """Return the error that bars this key from a permanent name, or None if it may be used."""
    if not key or vocabulary.knows(scheme, key):
        return None
    written = written or key
    if scheme == LOCALITY:
        code = state_code(key)
        if not code or key.count(";") < 2 or ";justica." in key:
            return None
        city = ";".join(key.split(";")[:3])
        if vocabulary.knows(LOCALITY, city):
            return None
        name = city.rpartition(";")[2].replace(".", " ")
        return _unknown_place(written, similar_cities(name, code), code)
    if not re.search("[a-z]", key):
        return error(
            "term-digits",
            scheme,
            "“{name}” is a code, not a name. Write the name, such as Lei or Câmara Municipal.",
            kit_error=5,
            name=written,
        )
    for each in key.split(","):
        name = each.partition(";")[0]
        if not vocabulary.keys_named(scheme, name) and (
            meant := misspelt_term(scheme, name, vocabulary)
        ):
            return error(
                "term-misspelt",
                scheme,
                "“{name}” is not known. Did you mean “{meant}”? "
                "If it is right as it is, add it to the vocabulary terms.",
                kit_error=5,
                name=written,
                meant=meant,
            )
    return None


def _unknown_place(name: str, similar: list[str], code: str = "") -> Problem:
    if similar:
        return error(
            "locality-unknown",
            LOCALITY,
            "The place “{name}” is not known. Did you mean {places}?",
            kit_error=5,
            name=name,
            places=" / ".join(f"“{place}”" for place in similar),
        )
    if code:
        return error(
            "locality-unknown",
            LOCALITY,
            "{state} has no municipality “{name}”. Check its spelling, "
            "or add it to the vocabulary terms.",
            kit_error=5,
            name=name,
            state=STATES[code][1],
        )
    return error(
        "locality-unknown",
        LOCALITY,
        "The place “{name}” is not known. Write a city with its state, "
        "as in Feira de Santana - BA.",
        kit_error=5,
        name=name,
    )


def _term(scheme: str, name: str, vocabulary: Vocabulary, problems: list[Problem]) -> str:
    keys = keys_for(scheme, name, vocabulary) if name else []
    if len(keys) > 1:
        problems.append(_ambiguous(scheme, name, keys))
    return keys[0] if len(keys) == 1 else ""


def _ambiguous(scheme: str, name: str, choices: list[str]) -> Problem:
    return error(
        "term-ambiguous",
        scheme,
        "“{name}” may mean any of: {keys}. Write the one you mean.",
        kit_error=5,
        name=name,
        keys=", ".join(choices),
    )


def _locality(
    name: str, state: str, authority: str, vocabulary: Vocabulary, problems: list[Problem]
) -> str:
    if not name and sphere_of(authority, vocabulary) == "federal":
        # Beside a national body, a state is where a case or its author comes from.
        return "br"
    if not name and not state:
        return ""
    keys = _places(name or state, vocabulary)
    is_city = "municipal" in authority
    is_whole = ";" in name or keys == ["br"] or _city_and_state(name)[1]
    if name and state and not is_whole and (is_city or keys != _places(state, vocabulary)):
        keys = _places(f"{name} - {state}", vocabulary) or keys
    if is_city and ";" not in name:
        # São Paulo and Rio de Janeiro are also states.
        keys = [key for key in keys if key.count(";") > 1]
    if not keys:
        problems.append(_unknown_place(name or state, similar_cities(name) if name else []))
    elif len(keys) > 1:
        labels = sorted(vocabulary.label(LOCALITY, key) for key in keys)
        problems.append(_ambiguous(LOCALITY, name or state, labels))
    return keys[0] if len(keys) == 1 else ""


def _assume_sphere(locality: str, problems: list[Problem]) -> str:
    sphere = sphere_of_place(locality)
    problems.append(
        warning(
            "authority-assumed",
            AUTHORITY,
            "No authority was given; “{authority}” follows from the locality.",
            authority=sphere,
        )
    )
    return sphere


def _date_and_number(
    parts: Mapping[str, str], act_type: str, problems: list[Problem]
) -> tuple[str, str]:
    """Read an act's date and number.

    The number may hold the year, as `5.165/2000` does, and may name an annex.
    """
    date, year, number = (parts.get(name, "") for name in ("date", "year", "number"))
    annex, is_bill = "", act_type.startswith(_BILLS)
    if not number.isdigit():
        if annexed := _ANNEX.fullmatch(number):
            number, annex = annexed[1], f";{make_word(annexed[2])}"
        if dated := _WITH_YEAR.fullmatch(number):
            own = dated[2].replace(".", "")
            if not year and (not date or (is_bill and len(own) == 4)):
                year = own
            number = dated[1] + (dated[3] or "")
            if own not in (year, year[2:]):
                number += f"/{own}"
    date = _date(date, year, is_bill, problems)
    if act_type in _CHARTERS and (not number or _UNNUMBERED.fullmatch(fold(number))):
        return date, date[:4]
    number = read_number(number, date, problems)
    return date, number and number + annex


def _date(date: str, year: str, is_bill: bool, problems: list[Problem]) -> str:
    try:
        if not date:
            if len(year) == 2 and year.isdecimal():
                return str(guess_century(int(year), year, problems))
            return read_date(year, problems)[:4] if year else ""
        stated = _YEAR.fullmatch(year)
        read = read_date(date, problems, int(stated[1]) if stated else None)
    except InputError as failure:
        problems.append(failure.problem.at("date"))
        return ""
    if not stated or read.startswith(stated[1]):
        return read
    taken = stated[1] if is_bill else read
    problems.append(
        warning(
            "year-differs",
            "date",
            "The year is {year}, but the date is {date}. The URN has {taken}.",
            year=stated[1],
            date=read,
            taken=taken,
        )
    )
    return taken


def read_number(text: str, date: str, problems: list[Problem]) -> str:
    """Normalise an act's number: `nº 8.078/90` and `08078` are `8078`; `2133A` is `2133-a`."""
    number = _NUMBER_SIGN.sub("", fold(text).strip()).strip()
    if _UNNUMBERED.fullmatch(number):
        problems.append(
            error(
                "unnumbered",
                "number",
                "An act with no number needs one of your own making, such as seq-cm-1.",
                kit_error=5,
            )
        )
        return ""
    # Stray punctuation, and the ordinal sign of `1º`.
    number = re.sub(r"(?<=\d)o\Z", "", number.rstrip(" /.,;:-") or number)
    if (short := _EXPONENT.fullmatch(number)) and len(short[2]) == int(short[3]):
        number = short[1] + short[2]
    elif short or _NO_NUMBER.match(number):
        problems.append(
            error(
                "number-unreadable",
                "number",
                "“{value}” is not an act's number. Write it as it is printed, such as 8.078.",
                kit_error=5,
                value=text,
            )
        )
        return ""
    if date:
        number = re.sub(rf"(?<=\w) ?/ ?(?:{date[:4]}|{date[2:4]})\Z", "", number)
    if lettered := _LETTERED.fullmatch(number):
        return f"{int(lettered[1].replace('.', ''))}-{lettered[2]}"
    if _WHOLE.fullmatch(number):
        return str(int(re.sub(r"[.,]0{1,2}\Z|[.,\s]", "", number)))
    if re.fullmatch(r"[0-9]{1,3}\.[0-9]{1,2}|[a-z.]+ .*", number):
        problems.append(
            warning(
                "number-doubtful",
                "number",
                "“{value}” was kept whole as the number. Check for lost zeros or stray words.",
                value=text,
            )
        )
    return ",".join(make_number(each) for each in number.split(",") if each.strip())


def display_number(number: str) -> str:
    """Format `8078` as `8.078`."""
    digits, dash, rest = number.partition("-")
    if re.fullmatch(r"[1-9][0-9]{3,5}", digits):
        return f"{int(digits):,}".replace(",", ".") + dash + rest.upper()
    return number


def suggest_epigraph(urn: Urn, vocabulary: Vocabulary) -> str:
    """Compose an epígrafe from a URN: `Lei nº 8.078, de 11 de setembro de 1990`."""
    text = vocabulary.label(TYPE, urn.type)
    numbers = [n for n in urn.numbers if not n.startswith(("lex-", "seq-"))]
    if numbers and not urn.nickname and urn.type != "constituicao":
        text += " nº " + ", ".join(map(display_number, numbers)) + ("," if urn.dates else "")
    return (
        f"{text} de {in_portuguese(urn.date)}"
        if urn.dates and urn.dates_exist
        else text.rstrip(",")
    )
