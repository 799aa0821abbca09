"""The institution that awarded a degree."""

import re

from catalog.formats.text import collapse, match_key
from catalog.theses.formats.record import Organisation

# URLib is INPE's library, and its records name INPE in full, by acronym or only by host.
_INPE = Organisation("Instituto Nacional de Pesquisas Espaciais", "INPE")
_ACRONYM = r"[A-Z][A-Za-z]?[A-Z][\w/-]{0,15}"
_WITH_ACRONYM = re.compile(rf"(.+\S) (?:\(({_ACRONYM})\)|[-–] ([A-Z]{{3,8}}))")
_INSTITUTION = re.compile(r"universi|institut|faculdade|escola|centro|fundacao|college|school")


def read_institution(text: str) -> Organisation:
    """Divide `Universidade de Brasília (UnB)` into its name and acronym."""
    text = collapse(text)
    if match_key(text) in (match_key(_INPE.name), "inpe"):
        return _INPE
    if found := _WITH_ACRONYM.fullmatch(text):
        return Organisation(found[1], found[2] or found[3])
    return Organisation(text, text if re.fullmatch(_ACRONYM, text) else "")


def is_institution(text: str) -> bool:
    """Tell whether a name has a word such as `Universidade` or `Instituto`."""
    return bool(_INSTITUTION.search(match_key(text)))


def acronym_of(institution: Organisation) -> str:
    """Return an institution's acronym, or else its initials: mtd-br requires one."""
    parts = institution.name.split()
    initials = "".join(word[0] for word in parts if len(word) > 3 and word[0].isalpha())
    return institution.acronym or (initials.upper() if len(initials) > 1 else institution.name)
