"""Academic degrees, and how each format names them."""

import re
from functools import lru_cache
from typing import NamedTuple

from catalog.formats.text import collapse, fold
from catalog.theses.formats.record import ThesisRecord

MASTER, DOCTOR, BACHELOR = "master", "doctor", "bachelor"


class Degree(NamedTuple):
    """The names of one degree, and the pattern that recognises it."""

    # In Portuguese: the holder, the course and the work.
    holder: str
    course: str
    work: str
    # As OpenAIRE's guidelines and BDTD name the work.
    openaire: str
    # ETD-MS's `level`.
    level: str
    pattern: str


# In the order of testing: a livre-docência is a `Tese` too.
DEGREES = {
    "habilitation": Degree(
        "Livre-Docente", "Livre-Docência", "Tese", "doctoralThesis", "post-doctoral",
        r"livre.?docen|habilitation|post.?doc",
    ),
    MASTER: Degree(
        "Mestre", "Mestrado", "Dissertação", "masterThesis", "masters",
        r"mestr|maestr|master|magister|profissionalizante|\bm\.? ?sc?\b|\bm\.?a\b|mathesis|^1$"
        r"|\bm\.? ?(?:phil|eng|res|arch|litt|mus|tech|ed|f\.?a|p\.?h|a\.?sc)\b"
        r"|\bll\.?m\b|mscthesis",
    ),
    DOCTOR: Degree(
        "Doutor", "Doutorado", "Tese", "doctoralThesis", "doctoral",
        r"doutor|doctor|\bph\.? ?d|\bd\.? ?(?:sc|phil|eng|litt)\b|\b(?:ed|psy|sc|eng)\.? ?d\b|^2$",
    ),
    "specialist": Degree(
        "Especialista", "Especialização", "Monografia", "other", "specialist",
        r"especializa|especialista|specialist",
    ),
    BACHELOR: Degree(
        "Bacharel", "Graduação", "Trabalho de Conclusão de Curso", "bachelorThesis", "bachelors",
        r"bacharel|bachelor|licenciatura|(?<!pos.)graduacao|\btcc\b|conclusao de curso|^0$"
        r"|undergraduate|\bb\.? ?(?:sc|eng)\b|^b\.?[as]\b",
    ),
}  # fmt: skip
# In Brazil the work's name tells the degree. In English it does not.
_WORKS = {"dissertacao": MASTER, "dissertacoes": MASTER, "tese": DOCTOR, "teses": DOCTOR}
_THESIS = re.compile(r"thes[ie]s|\bthese\b|\btes[ei]s?\b|dissert|monografia|\betd\b")
_AWARD = re.compile(
    r"\b(?:mestrado|doutorado|mestre|doutora?|livre.doc[eê]n\w+|especializa\w+|especialista"
    r"|graduação|bacharel\w*)\b(?P<kind> (?:profissional\w*|acad[eê]mico))?"
    r"(?P<field> em (?P<programme>(?:[^()]|\([^()]*\))+))?",
    re.IGNORECASE,
)


class Award(NamedTuple):
    """What a text says of a degree: its key, the title awarded and the programme."""

    degree: str = ""
    name: str = ""
    programme: str = ""


@lru_cache(maxsize=1000)
def read_degree(text: str) -> Award:
    """Read `Dissertação (Mestrado em Física)` as `master`, `Mestre em Física` and `Física`."""
    text = collapse(text)[:500]
    if text in DEGREES:
        return Award(text)
    # The field of study may hold any word: `Doutorado em Formação de Mestres`.
    folded = fold(text).partition(" em ")[0]
    key = next((key for key, each in DEGREES.items() if re.search(each.pattern, folded)), "")
    key = key or _WORKS.get(folded.partition(" ")[0].strip(".:"), "")
    found = _AWARD.search(text)
    if not (key and found and (found["kind"] or found["field"])):
        return Award(key)
    name = DEGREES[key].holder + (found["kind"] or "") + (found["field"] or "")
    return Award(key, name.rstrip(" ."), (found["programme"] or "").rstrip(" ."))


def names_thesis(text: str) -> bool:
    """Tell whether a type of document is a thesis of some sort: `doctoralThesis`, `TCC`."""
    return bool(_THESIS.search(fold(text)) or read_degree(text).degree)


def thesis_type(thesis: ThesisRecord) -> str:
    """Write `Dissertação (Mestrado em Física)`, as URLib's `thesisType` and ABNT do."""
    degree = DEGREES.get(thesis.degree)
    if degree is None:
        return thesis.degree_name
    found = _AWARD.match(thesis.degree_name)
    rest = (found["kind"] or "") + (found["field"] or "") if found else ""
    return f"{degree.work} ({degree.course}{rest})"
