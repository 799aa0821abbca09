"""From the parts of an act, as people write them, to its URN and its epígrafe."""

import re
from collections.abc import Mapping

from catalog.formats.dates import in_portuguese, read_date
from catalog.formats.lexml.vocabulary import AUTHORITY, LOCALITY, TYPE, Vocabulary
from catalog.formats.problems import InputError, Problem, error, has_errors, warning
from catalog.formats.states import STATES
from catalog.formats.text import fold
from catalog.formats.urn import Urn, canonical, make_number, make_word

_PATTERN = "urn:lex:{locality}:{authority}:{type}:{date};{number}"
_KEY = re.compile(r"[a-z0-9._-]+([;,][a-z0-9._-]+)*")
_CITY_AND_STATE = re.compile(r"(.*\w) ?[-/,(–] ?([^-/,(–]+?)\)?")
_NUMBER_SIGN = re.compile(r"\A(?:(?:[a-z -]+ )?n(?:[.o]|um|umero|ro?){0,3}\s*|#\s*)(?=\d)")
_EXPONENT = re.compile(r"([1-9])[.,]([0-9]+)e\+?([0-9]{1,2})")
_UNNUMBERED = re.compile(r"s[./ ]*n[o.]*|sem numero|-+")
_SPHERES = ("federal", "estadual", "municipal")
_STATE_WORDS = {word: word for word, _ in STATES.values()} | {c: s[0] for c, s in STATES.items()}


def keys_for(scheme: str, name: str, vocabulary: Vocabulary) -> list[str]:
    """What a name may mean. A name that is not listed gets the key that the URN rules give it."""
    if scheme == LOCALITY and fold(name).startswith("br;"):
        urn = canonical(f"urn:lex:{name}:authority:type")
        return [urn.locality] if urn else []
    if scheme == LOCALITY and (own := _STATE_WORDS.get(make_word(name))):
        # Courts' districts are also named after their states.
        return [f"br;{own}"]
    if found := vocabulary.keys_named(scheme, name):
        return found
    if scheme != LOCALITY:
        return [name if _KEY.fullmatch(name) else make_word(name)] if make_word(name) else []
    parts = _CITY_AND_STATE.fullmatch(name)
    state = parts and _STATE_WORDS.get(make_word(parts[2]))
    if not parts or not state:
        return []
    listed = [k for k in vocabulary.keys_named(scheme, parts[1]) if k.startswith(f"br;{state};")]
    return listed or [f"br;{state};{make_word(parts[1])}"]


def build_urn(
    parts: Mapping[str, str], vocabulary: Vocabulary, problems: list[Problem]
) -> tuple[Urn | None, dict[str, str]]:
    """From `locality state authority type date year number`; also the parts as understood."""
    found: list[Problem] = []
    authority = _term(AUTHORITY, parts.get(AUTHORITY, ""), vocabulary, found)
    locality = _locality(parts, authority, vocabulary, found)
    if locality and not parts.get(AUTHORITY):
        authority = _sphere(locality, found)
    date = _date(parts.get("date", ""), parts.get("year", ""), found)
    understood = {
        LOCALITY: locality,
        AUTHORITY: authority,
        TYPE: _term(TYPE, parts.get(TYPE, ""), vocabulary, found),
        "date": date,
        "number": read_number(parts.get("number", ""), date, found),
    }
    explained = {problem.field for problem in found if problem.severity == "error"}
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


def _term(scheme: str, name: str, vocabulary: Vocabulary, problems: list[Problem]) -> str:
    return _only(scheme, name, keys_for(scheme, name, vocabulary) if name else [], problems)


def _only(scheme: str, name: str, keys: list[str], problems: list[Problem]) -> str:
    if len(keys) > 1:
        problems.append(
            error(
                "term-ambiguous",
                scheme,
                "“{name}” may mean any of: {keys}. Write the one you mean.",
                kit_error=5,
                name=name,
                keys=", ".join(keys),
            )
        )
    return keys[0] if len(keys) == 1 else ""


def _locality(
    parts: Mapping[str, str], authority: str, vocabulary: Vocabulary, problems: list[Problem]
) -> str:
    name, state = parts.get(LOCALITY, ""), parts.get("state", "")
    if not name and not state:
        return "br" if authority == "federal" else ""
    keys = keys_for(LOCALITY, name or state, vocabulary)
    is_city = "municipal" in authority
    if (
        name
        and state
        and ";" not in name
        and (is_city or keys != keys_for(LOCALITY, state, vocabulary))
    ):
        keys = keys_for(LOCALITY, f"{name} - {state}", vocabulary) or keys
    if is_city and ";" not in name:
        # São Paulo and Rio de Janeiro are also states.
        keys = [key for key in keys if key.count(";") > 1]
    if not keys:
        problems.append(
            error(
                "locality-unknown",
                LOCALITY,
                "The place “{name}” is not known. Write a city with its state, "
                "as in Feira de Santana - BA.",
                kit_error=5,
                name=name or state,
            )
        )
    return _only(LOCALITY, name or state, keys, problems)


def _sphere(locality: str, problems: list[Problem]) -> str:
    sphere = _SPHERES[min(locality.count(";"), 2)]
    if locality == "br;distrito.federal":
        sphere = "distrital"
    problems.append(
        warning(
            "authority-assumed",
            AUTHORITY,
            "No authority was given; “{authority}” follows from the locality.",
            authority=sphere,
        )
    )
    return sphere


def _date(date: str, year: str, problems: list[Problem]) -> str:
    try:
        if not date:
            return read_date(year, problems)[:4] if year else ""
        hint = re.fullmatch(r"([12][0-9]{3})(?:[.,]0+)?", year)
        return read_date(date, problems, int(hint[1]) if hint else None)
    except InputError as failure:
        problems.append(failure.problem.at("date"))
        return ""


def read_number(text: str, date: str, problems: list[Problem]) -> str:
    """`nº 8.078/90`, `8078.0` and `08078` are all `8078`."""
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
    if (short := _EXPONENT.fullmatch(number)) and len(short[2]) == int(short[3]):
        number = short[1] + short[2]
    elif short or number.startswith("#") or (number and not re.search("[0-9]", number)):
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
    if re.fullmatch(
        r"[1-9][0-9]{0,2}([.,\s][0-9]{3})+([.,]0{1,2})?|[0-9]{1,7}([.,]0{1,2})?", number
    ):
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
    """`8078` as `8.078`."""
    digits, dash, rest = number.partition("-")
    if re.fullmatch(r"[1-9][0-9]{3,5}", digits):
        return f"{int(digits):,}".replace(",", ".") + dash + rest.upper()
    return number


def suggest_epigraph(urn: Urn, vocabulary: Vocabulary) -> str:
    """`Lei nº 8.078, de 11 de setembro de 1990`."""
    text = vocabulary.label(TYPE, urn.type)
    numbers = [n for n in urn.numbers if not n.startswith(("lex-", "seq-"))]
    if numbers and not urn.nickname and urn.type != "constituicao":
        text += " nº " + ", ".join(map(display_number, numbers)) + ("," if urn.dates else "")
    return (
        f"{text} de {in_portuguese(urn.date)}"
        if urn.dates and urn.dates_exist
        else text.rstrip(",")
    )
