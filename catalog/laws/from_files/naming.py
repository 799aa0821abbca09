"""Decides which act a file is: by its epígrafe, then its closing, then its name."""

import datetime
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache

from msgspec.structs import replace

from catalog.formats.acts.issuers import COUNCIL, issuer_in
from catalog.formats.attachments import ANNEX, TEXT
from catalog.formats.citations.act_types import BY_SPHERE
from catalog.formats.designations import Designation, read_designation
from catalog.formats.lexml.built_in_terms import type_for
from catalog.formats.lexml.naming import keys_for, sphere_of_place
from catalog.formats.lexml.vocabulary import AUTHORITY, LOCALITY, TYPE, Vocabulary
from catalog.formats.problems import Problem, warning
from catalog.formats.text import fold
from catalog.formats.urn import canonical
from catalog.formats.urn_matching import dates_agree
from catalog.laws.file_names import designation_in
from catalog.laws.from_files.reading import Front
from catalog.records.documents import Document

_CHARTER = re.compile(r"constituicao|lei organica|regimento interno")
_OTHER_BODY = re.compile(
    r"(?i).{0,60}?\b(?:conselh|comiss|comit|secret[áa]ri[oa] |prefeit|diretor )"
)
_OF_COUNCILS = ("resolucao", "regimento.interno")


@dataclass(slots=True)
class Identity:
    """The act that a file is taken to be."""

    document: Document
    front: Front
    # None if nothing names an act.
    act: Designation | None
    # What the file's name alone says.
    named: Designation | None
    # Whether the act was read from the text, and whether its epígrafe can be the law's title.
    is_from_text: bool = False
    has_title: bool = False
    # The key of the place that the text names.
    place: str = ""
    body: str = ""
    # About the naming. They are reported only if the name is used.
    doubts: list[Problem] = field(default_factory=list)

    @property
    def is_annex(self) -> bool:
        return self.document.file.role == ANNEX

    @property
    def is_act(self) -> bool:
        """Whether the text is an act's, be its name known or not."""
        front = self.front
        return self.is_from_text or (front.has_articles and front.has_preamble)


@lru_cache(maxsize=1024)
def type_key(name: str, vocabulary: Vocabulary) -> str:
    """Return a type's key, without the acronym that one house gives it."""
    key = type_for(name, "") or next(iter(keys_for(TYPE, name, vocabulary)), "")
    return key.partition(";")[0]


def default_place(defaults: Mapping[str, str], vocabulary: Vocabulary) -> str:
    """Return the key of the place that the defaults give; empty unless it is just one."""
    city, state = defaults.get(LOCALITY, ""), defaults.get("state", "")
    names = filter(None, (city and state and f"{city} - {state}", city or state))
    found = (keys_for(LOCALITY, name, vocabulary) for name in names)
    return next((keys[0] for keys in found if len(keys) == 1), "")


def identify(document: Document, home: str, vocabulary: Vocabulary) -> Identity:
    """Weigh what a file's text and its name say. `home` is the default place."""
    front: Front = document.facts or Front()
    named = designation_in(document.file.name, vocabulary)
    identity = Identity(document, front, named, named)
    if urn := canonical(front.urn):
        identity.act = Designation(urn.type, ",".join(urn.numbers), urn.date, body=urn.authority)
        identity.place, identity.is_from_text, identity.has_title = urn.locality, True, True
        return identity
    if identity.is_annex and named and _is_whole_act(front, named, vocabulary):
        # As in `Lei 12 - altera o anexo I.pdf`.
        document.file = replace(document.file, role=TEXT)
    if not (identity.is_annex and named):
        _read_text(identity, vocabulary)
    if identity.is_act:
        places, identity.body = issuer_in(front.issuer, vocabulary)
        identity.place = home if home in places else places[0] if len(places) == 1 else ""
    if home and identity.place not in ("", home):
        label = vocabulary.label(LOCALITY, identity.place)
        identity.doubts.append(_other_place(document.file.name, label))
    return identity


def _is_whole_act(front: Front, named: Designation, vocabulary: Vocabulary) -> bool:
    headed = _in_epigrafe(front, named, vocabulary)
    is_whole = front.ementa and front.has_preamble and front.has_articles
    return bool(is_whole and headed and agree(headed, named, vocabulary))


def _read_text(identity: Identity, vocabulary: Vocabulary) -> None:
    front, named = identity.front, identity.named
    headed = _in_epigrafe(front, named, vocabulary)
    if headed and not front.is_heading and not (named and named.number == headed.number):
        headed = None
    act = headed or named
    if act is None:
        return
    # The closing and the name, together, outvote a mistyped year; so does either one a future one.
    years = [date[:4] for date in (front.closing_date, named.date if named else "") if date]
    if headed and act.date and years and act.date[:4] not in years:
        is_future = act.date[:4] > str(datetime.date.today().year)
        if is_future or (len(years) == 2 and years[0] == years[1]):
            act = act._replace(date=years[0])
    if front.closing_date.startswith(act.date):
        act = act._replace(date=front.closing_date)
    if named and named.number == act.number and named.date.startswith(act.date):
        act = act._replace(date=named.date)
    identity.act, identity.is_from_text = act, bool(headed)
    # The grammar drops a date that cannot be.
    is_garbled = headed and not headed.date and len(re.findall(r"\d[\d.]*", front.epigrafe)) > 1
    identity.has_title = bool(headed and dates_agree(headed.date, act.date) and not is_garbled)
    is_agreed = dates_agree(front.closing_date, act.date) and all(
        agree(each, act, vocabulary) for each in (headed, named) if each
    )
    if is_garbled or not is_agreed:
        identity.doubts.append(disagreement(identity, vocabulary))


def _in_epigrafe(
    front: Front, named: Designation | None, vocabulary: Vocabulary
) -> Designation | None:
    epigrafe = re.sub(r"(?i)\A(?:l e i|d e c r e t o)\b", lambda f: f[0][::2], front.epigrafe)
    named_type = type_key(named.type, vocabulary) if named else ""
    if bare := re.match(r"(?i)emenda(?= n[\Wºo]| \d)", epigrafe):
        # Of what, only the next line or the file's name says.
        if named and named_type.startswith("emenda."):
            epigrafe = named.type + epigrafe[bare.end() :]
        elif "lei organica" in fold(front.ementa[:200]):
            epigrafe = "Emenda à Lei Orgânica" + epigrafe[bare.end() :]
    if headed := read_designation(epigrafe, vocabulary):
        return headed
    if not (front.has_articles and (charter := _CHARTER.match(fold(epigrafe)))):
        return None
    key, year = charter[0].replace(" ", "."), re.search(r"\b(?:18|19|20)\d\d\b", epigrafe)
    if named and named_type == key and named.date:
        return named
    # A charter has no number, and LexML numbers it by its year.
    date = year[0] if year else front.closing_date
    return Designation(key, date[:4], date) if date else None


def agree(one: Designation, other: Designation, vocabulary: Vocabulary) -> bool:
    """Tell whether two designations may be of the same act."""
    return (
        one.number.lower() == other.number.lower()
        and type_key(one.type, vocabulary) == type_key(other.type, vocabulary)
        and dates_agree(one.date, other.date)
    )


def spelt(act: Designation, vocabulary: Vocabulary) -> str:
    name = f"{vocabulary.label(TYPE, type_key(act.type, vocabulary))} {act.number}"
    return f"{name} ({act.date})" if act.date else name


def issuer_cells(
    identity: Identity, defaults: Mapping[str, str], home: str, vocabulary: Vocabulary
) -> dict[str, str]:
    """Return the place and the issuer as a list's cells would give them, less the defaults."""
    act = identity.act or Designation("", "")
    cells = {LOCALITY: act.locality or identity.place, "sphere": act.sphere, AUTHORITY: act.body}
    place, kind = cells[LOCALITY] or home, type_key(act.type, vocabulary)
    if act.body or not place or (AUTHORITY in defaults and place == home):
        return cells
    is_city = place.count(";") == 2
    if kind in BY_SPHERE and (is_city or kind != "decreto.legislativo" or not identity.body):
        cells["sphere"] = act.sphere or sphere_of_place(place)
    elif kind == "decreto.legislativo" and place == "br":
        cells[AUTHORITY] = "congresso.nacional"
    elif identity.body:
        cells[AUTHORITY] = identity.body
    elif is_city and kind in _OF_COUNCILS and not _OTHER_BODY.match(identity.front.issuer):
        cells[AUTHORITY] = COUNCIL
        identity.doubts.append(_of_the_council())
    return cells


def disagreement(identity: Identity, vocabulary: Vocabulary) -> Problem:
    """Say what a file's epígrafe, closing and name each give, and what was taken."""
    assert identity.act is not None
    return warning(
        "act-disagrees",
        "",
        "“{name}” disagrees with itself: its epígrafe is “{epigrafe}”, and its closing is dated "
        "{closing}. It was taken to be {act}.",
        name=identity.document.file.name,
        epigrafe=identity.front.epigrafe or "–",
        closing=identity.front.closing_date or "–",
        act=spelt(identity.act, vocabulary),
    )


def _other_place(name: str, place: str) -> Problem:
    return warning(
        "act-elsewhere",
        LOCALITY,
        "“{name}” says that it is from {place}, which was taken in place of the default.",
        name=name,
        place=place,
    )


def _of_the_council() -> Problem:
    return warning(
        "authority-assumed",
        AUTHORITY,
        "A resolution that does not say who issued it was taken to be the council's.",
    )
