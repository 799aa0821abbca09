"""Characters among a library's subject headings."""

import re

from catalog.comics.formats.names import in_reading_order, person
from catalog.formats.text import fold

_QUALIFIED = re.compile(r"(.+?),? ?\(([^()]*)\)")
_FICTITIOUS = re.compile(r"ficti[tc]i|legendary character|personage|personaje|personnage")


def character_in(heading: str) -> str:
    """Take `Jason Voorhees` from `Voorhees, Jason (Fictitious character)`; else nothing."""
    found = _QUALIFIED.match(heading.partition("--")[0])
    if found and _FICTITIOUS.search(fold(found[2])):
        return in_reading_order(person("", found[1].strip()))
    return ""
