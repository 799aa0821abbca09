"""A thesis, with room for everything that mtd2-br can say of it."""

from typing import Literal, NamedTuple

import msgspec

from catalog.formats.attachments import Attachments
from catalog.formats.problems import Problem

ADVISOR, COADVISOR, CHAIR, VICE_CHAIR, MEMBER = (
    "advisor", "coadvisor", "chair", "vice-chair", "member",
)  # fmt: skip
# mtd-br's own values of NivelAcesso.
OPEN, RESTRICTED = "Publico", "Restrito"
# `no-file` is URLib's record whose size is missing or zero.
Visibility = Literal["shown", "hidden", "no-file"]


class Text(msgspec.Struct, frozen=True, omit_defaults=True):
    value: str
    # The shortest ISO 639 code, as everywhere in a thesis: `pt`, `en`, `haw`.
    language: str = ""


class Subject(msgspec.Struct, frozen=True, omit_defaults=True):
    value: str
    language: str = ""
    scheme: str = ""


class Organisation(msgspec.Struct, frozen=True, omit_defaults=True):
    name: str = ""
    acronym: str = ""
    country: str = ""
    state: str = ""
    cnpj: str = ""
    url: str = ""

    def __str__(self) -> str:
        if self.name and self.acronym and self.name != self.acronym:
            return f"{self.name} ({self.acronym})"
        return self.name or self.acronym


class Person(msgspec.Struct, frozen=True, omit_defaults=True):
    # Forename first.
    name: str
    # `Surname, Forename`; empty unless the source says where the surname starts.
    citation: str = ""
    # Empty for an author. One of the five above, or the source's own words.
    role: str = ""
    lattes: str = ""
    # A second citation form, which mtd-br marks `Norma="ABNT"`.
    abnt: str = ""
    affiliations: tuple[Organisation, ...] = ()


class File(msgspec.Struct, frozen=True, omit_defaults=True):
    """The full text, or a page that leads to it."""

    url: str
    format: str = ""
    access: str = ""
    captions: tuple[Text, ...] = ()


# No `omit_defaults` here or in ThesisRecord: msgspec tells a default such as `Organisation()` by
# identity, so equal records would get different JSON.
class Library(msgspec.Struct, frozen=True):
    name: str = ""
    acronym: str = ""
    url: str = ""
    call_number: str = ""
    provider: Organisation = Organisation()


class Control(msgspec.Struct, frozen=True, omit_defaults=True):
    """mtd-br's Controle as the source gave it; what is empty is derived on output."""

    acronym: str = ""
    identification: str = ""
    type: str = ""


class Extra(msgspec.Struct, frozen=True, omit_defaults=True):
    """A field of the source that has no place here, kept as it came."""

    name: str
    value: str


class ThesisRecord(msgspec.Struct, frozen=True):
    """The content of a thesis's record."""

    # The first is the title; the others are translations.
    titles: tuple[Text, ...] = ()
    authors: tuple[Person, ...] = ()
    # Advisors too.
    committee: tuple[Person, ...] = ()
    # A key of `degrees.DEGREES`.
    degree: str = ""
    # Titulacao: `Mestre em Computação Aplicada`.
    degree_name: str = ""
    programme: str = ""
    area: str = ""
    institution: Organisation = Organisation()
    # Of the defence: YYYY, YYYY-MM or YYYY-MM-DD.
    date: str = ""
    city: str = ""
    state: str = ""
    country: str = ""
    language: str = ""
    abstracts: tuple[Text, ...] = ()
    subjects: tuple[Subject, ...] = ()
    coverage: tuple[Text, ...] = ()
    pages: str = ""
    files: tuple[File, ...] = ()
    funders: tuple[Organisation, ...] = ()
    rights: tuple[Text, ...] = ()
    digital_library: Library = Library()
    depositary: Library = Library()
    control: Control = Control()
    # DataAtualizacao, in UTC. Left empty, it becomes the time of publication.
    updated: str = ""
    # URLib's `metadatalastupdate`, which orders the versions of a record.
    revised: str = ""
    visibility: Visibility = "shown"
    extras: tuple[Extra, ...] = ()
    attachments: Attachments = msgspec.UNSET

    @property
    def title(self) -> str:
        return self.titles[0].value if self.titles else ""

    @property
    def year(self) -> str:
        return self.date[:4]

    @property
    def advisors(self) -> tuple[Person, ...]:
        return tuple(person for person in self.committee if person.role in (ADVISOR, COADVISOR))

    def extra(self, name: str) -> str:
        """Return the first kept source field with this name; empty if there is none."""
        return next((each.value for each in self.extras if each.name == name), "")


class Holder(NamedTuple):
    """What the catalog knows of a record, for the elements that a format requires."""

    identifier: str = ""
    name: str = ""


class Reading(msgspec.Struct):
    """One entry of a file."""

    # None if it could not be read at all.
    thesis: ThesisRecord | None
    problems: list[Problem]
    # What the input speaks of, for `merging.merge`. None means everything.
    given: frozenset[str] | None = None
    # The source's own name for the record.
    source_key: str = ""
    # The values that could not be understood, by field.
    unread: dict[str, str] = {}
    line: int | None = None
    raw: str = ""
    # Not a thesis: an article in a BibTeX file.
    skip: bool = False
    # What only a default filled: attributes of the record, but `title`, `other_title`, `advisor`,
    # `coadvisor` and `committee` for the parts of `titles` and `committee`.
    assumed: frozenset[str] = frozenset()
