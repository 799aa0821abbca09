"""Ways to reach a collector, in the syntax of Quadro 13."""

import re
from collections.abc import Sequence

from catalog.comics.formats.record import ADDRESS, EMAIL, PHONE, WEBSITE, Contact, Holder

SCHEMES = {PHONE: "tel:", EMAIL: "mailto:", WEBSITE: "URL:"}


def written(contact: Contact) -> str:
    """Write a contact with its scheme, as `tel:+55(11)5555-0100` or `mailto:a@example.org`."""
    value = contact.value
    if contact.type == PHONE:
        value = re.sub(r"\s+", "-", re.sub(r"\s*([()+-])\s*", r"\1", value))
    return SCHEMES.get(contact.type, "") + value


def read_contact(text: str, unmarked: str = ADDRESS) -> Contact:
    """Read a contact by its scheme. One with no scheme is of the type `unmarked`."""
    for kind, scheme in SCHEMES.items():
        if text.lower().startswith(scheme.lower()):
            return Contact(kind, text[len(scheme) :].strip())
    return Contact(WEBSITE if re.match(r"https?://", text) else unmarked, text)


def holder_from(name: str, contacts: Sequence[Contact]) -> Holder | None:
    """Make a collector of a name and contacts. PAPuQ lets a contact stand for the name."""
    if name or contacts:
        return Holder(name or contacts[0].value, tuple(each for each in contacts if each.value))
    return None
