"""One copy of a comic, with the fields of Pré-PAPuQ (Figura 20)."""

import msgspec

from catalog.formats.attachments import Attachments

COLOUR, BLACK_AND_WHITE = "color.", "p&b"
ADDRESS, PHONE, EMAIL, WEBSITE = CONTACT_TYPES = ("address", "phone", "email", "website")
# ISO 639-2's “undetermined”, for a file that names none.
NO_LANGUAGE = ("und",)
# DCMI types; every comic is both.
TYPES = ("Text", "Image")


class Credit(msgspec.Struct, frozen=True, omit_defaults=True):
    """One person in one role."""

    # A MARC relator code: one of `roles.ROLES`.
    role: str
    # Either this, or the two parts.
    name: str = ""
    forename: str = ""
    surname: str = ""


class Contact(msgspec.Struct, frozen=True):
    type: str
    value: str


class Holder(msgspec.Struct, frozen=True, omit_defaults=True):
    """A collector as the public may know them."""

    name: str
    contacts: tuple[Contact, ...] = ()


class ComicRecord(msgspec.Struct, frozen=True, omit_defaults=True):
    """The content of a comic's record."""

    title: str = ""
    subtitle: str = ""
    other_titles: tuple[str, ...] = ()
    # Parte and Parte da Parte.
    volume: str = ""
    number: str = ""
    publishers: tuple[str, ...] = ()
    # YYYY, YYYY-MM or YYYY-MM-DD.
    date: str = ""
    date_presumed: bool = False
    # ISO 639-2/B.
    languages: tuple[str, ...] = ()
    # ISO 3166 alpha-3, in lower case.
    country: str = ""
    # Without punctuation. A comic has one kind of code or the other.
    isbns: tuple[str, ...] = ()
    issns: tuple[str, ...] = ()
    pages: int | None = None
    # In centimetres.
    height: float | None = None
    colour: str = ""
    characters: tuple[str, ...] = ()
    credits: tuple[Credit, ...] = ()
    rights: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    # As an input names them. Stored only in a harvested collection: any other has its own
    # collector, and numbers its own items.
    holder: Holder | None = None
    code: str = ""
    attachments: Attachments = msgspec.UNSET
