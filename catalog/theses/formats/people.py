"""Authors and committee members, as catalogs write them."""

import re
from collections.abc import Iterable

from msgspec.structs import replace

from catalog.formats.text import collapse, fold, match_key, words
from catalog.theses.formats.cpf import without_cpf
from catalog.theses.formats.institutions import is_institution, read_institution
from catalog.theses.formats.record import (
    ADVISOR,
    CHAIR,
    COADVISOR,
    MEMBER,
    VICE_CHAIR,
    Organisation,
    Person,
)

# IBICT's values of Papel.
ROLE_NAMES = {
    ADVISOR: "Orientador",
    COADVISOR: "Co-Orientador",
    CHAIR: "Presidente da Banca",
    VICE_CHAIR: "Vice-Presidente da Banca",
    MEMBER: "Membro da Banca",
}
_ADVISOR = r"orientador(?:a|es|as)?|advis[oe]r|supervisor|director"
_ROLE = re.compile(
    rf"\b(?:(?P<coadvisor>co ?(?:{_ADVISOR}))|(?P<advisor>{_ADVISOR}|ths)"
    r"|(?P<vice_chair>vice ?(?:president[ea]?|chair))|(?P<chair>president[ea]?|chair(?:man)?)"
    r"|(?P<member>membro|member|banca|examinadora?|referee|convidad[oa]))\b"
)
_REMARK = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_NO_REMARK = ("", "na", "cpf", "nao informado pela instituicao")
_LIFE_DATES = re.compile(r",? ?\b\d{4} ?- ?(?:\d{4})?\.?$|, ?\d{4}\.?$")
_CPF_LABEL = re.compile(r"\bcpf\b\W*$", re.IGNORECASE)
# In Brazil these belong to the surname: `Leite Filho, Waldemar`.
_KINSHIP = frozenset({"filho", "filha", "neto", "neta", "junior", "jr", "sobrinho", "segundo"})
_SUFFIXES = _KINSHIP | {"sr", "ii", "iii", "iv"}
_FEMININE = r"(?:\.?[ªº°]|\.?a\b|\.? ?\(a\))?"
_DEGREE = rf"(?:dr{_FEMININE}(?:\.?-ing)?|ph\.? ?d|[dm]\. ?sc|[dm]sc)(?:\.|(?!\w))"
_TITLE = rf"(?:(?:prof|professor|doutor){_FEMININE}(?:\.|(?!\w))|{_DEGREE}|(?:mrs?|sra|eng|esp)\.)"
# These are titles only after another: alone, `Ma.` is Maria.
_FURTHER = r"(?:(?:m[aes]|ms?a|rer|nat|habil)\.|(?:titular|adjunt[oa]|associad[oa]|emérit[oa]) )"
_TITLES = re.compile(rf"(?:{_TITLE} ?(?:{_FURTHER} ?)*)+", re.IGNORECASE)
_DEGREE_AFTER = re.compile(rf"[ -]+{_DEGREE}$", re.IGNORECASE)
_NEXT_TITLED = re.compile(rf"(?:,| e| and| ?/) ?(?={_TITLE})", re.IGNORECASE)
_LATTES = re.compile(r"(?:(?:https?://)?(?:www\.)?lattes\.cnpq\.br/|(?<![\w/=-]))(\d{16})\b/?")
_NO_NAME = re.compile(r"(?:https?://|www\.|lattes\.cnpq|orcid\.org)\S+|[^\s@]+@\S+|[\W\dX]+\d.?")


def roles_in(text: str) -> list[str]:
    """List the roles that a text names: two in `presidente/orientador`."""
    found = [str(each.lastgroup).replace("_", "-") for each in _ROLE.finditer(match_key(text))]
    return list(dict.fromkeys(role for role in found if role != MEMBER)) or found[:1]


def read_role(text: str) -> str:
    """Read a role. One that is not known keeps its own words."""
    return next(iter(roles_in(text)), collapse(text))


def _untitled(part: str, is_first: bool) -> str:
    """Remove `Prof. Dr.` and `Ph.D.` from a part of a name. `Doutor, Rita` keeps her surname."""
    titles = _TITLES.match(part)
    rest = _DEGREE_AFTER.sub("", part[titles.end() if titles else 0 :])
    return part if is_first and not rest else rest


def split_titled(text: str) -> list[str]:
    """Divide `Prof. Ana Sá e Prof. Rui Lima`, where each title shows that a name starts."""
    if not _TITLES.match(text):
        return [text]
    return [part for part in _NEXT_TITLED.split(text) if not _TITLES.fullmatch(part.strip())]


def lattes_address(text: str) -> str:
    """Give the address of a Lattes CV from its number or address; nothing for other text."""
    if text.startswith("http"):
        return text if "lattes" in text or "cnpq.br" in text else ""
    found = _LATTES.fullmatch(text)
    return f"http://lattes.cnpq.br/{found[1]}" if found else ""


def is_no_name(text: str) -> bool:
    """Tell an address, an e-mail, a date or a number."""
    return len(text) < 300 and bool(_NO_NAME.fullmatch(text))


def read_name(text: str) -> Person:
    """Read a name. `Lahoz, Carlos` also gives a citation form; `Carlos Lahoz` does not."""
    text = _LIFE_DATES.sub("", _CPF_LABEL.sub("", collapse(without_cpf(text)))).strip(" ,;-")
    written = [part for part in map(str.strip, text.split(",")) if part]
    parts = [bare for n, part in enumerate(written) if (bare := _untitled(part, is_first=not n))]
    if len(parts) < 2:
        return Person("".join(parts))
    surname, *rest = parts
    suffixes = [part for part in rest if match_key(part) in _SUFFIXES]
    forenames = [part for part in rest if part not in suffixes]
    name = " ".join([*forenames, surname, *suffixes])
    return Person(name, ", ".join(parts) if forenames else "")


def read_people(text: str, role: str = "") -> list[Person]:
    """Read one person, with remarks in brackets: roles, an institution, a Lattes address.

    The person is listed once for each role. An author, for whom no `role` is given, has none.
    """
    roles: list[str] = []
    bodies: list[Organisation] = []
    lattes = ""

    def take(remark: re.Match[str]) -> str:
        nonlocal lattes
        inner = collapse(without_cpf(remark[1]))
        if inner.startswith("http") or lattes_address(inner):
            lattes = lattes_address(inner) or lattes or inner
        elif match_key(inner) in _NO_REMARK or is_no_name(inner) or _TITLES.fullmatch(inner):
            pass
        elif role and (named := roles_in(inner)):
            roles.extend(named)
        elif (body := read_institution(inner)).acronym or is_institution(inner):
            bodies.append(body)
        elif role == MEMBER:
            roles.append(inner)
        else:
            return remark[0]
        return " "

    text = _REMARK.sub(take, text)
    if found := _LATTES.search(text):
        lattes, text = lattes_address(found[0]), text.replace(found[0], " ")
    person = read_name(text)
    if not words(person.name):
        return []
    person = replace(person, lattes=lattes, affiliations=tuple(bodies))
    return [replace(person, role=each) for each in dict.fromkeys(roles or [role])]


def inverted(person: Person) -> str:
    """Write `Surname, Forename`, by Brazilian custom where the source did not say."""
    if person.citation:
        return person.citation
    parts = person.name.split()
    size = 2 if len(parts) > 2 and fold(parts[-1]).rstrip(".") in _KINSHIP else 1
    if len(parts) <= size or not parts[-1][0].isalpha():
        return person.name
    return f"{' '.join(parts[-size:])}, {' '.join(parts[:-size])}"


def with_role(person: Person) -> str:
    """Write `Lima, Ana (orientador)`, as URLib does and as `read_people` reads it."""
    if person.role in ("", MEMBER):
        return inverted(person)
    known = ROLE_NAMES.get(person.role, "").lower().removesuffix(" da banca")
    return f"{inverted(person)} ({known or person.role})"


def name_key(person: Person) -> str:
    """Fold a name, so that `Lahoz, Carlos` equals `CARLOS LAHOZ`."""
    return " ".join(sorted(words(person.name)))


def seated(committee: Iterable[Person], advisors: Iterable[Person]) -> tuple[Person, ...]:
    """Add advisors to a committee. One who is also a plain member is listed once."""
    members = list(committee)
    places = {(name_key(person), person.role): place for place, person in enumerate(members)}
    first = []
    for advisor in advisors:
        if (name_key(advisor), advisor.role) in places:
            continue
        place = places.pop((name_key(advisor), MEMBER), None)
        if place is None:
            first.append(advisor)
        else:
            lattes = members[place].lattes or advisor.lattes
            members[place] = replace(members[place], role=advisor.role, lattes=lattes)
    return tuple(dict.fromkeys([*first, *members]))
