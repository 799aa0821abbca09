"""Finds the laws that files are named for: `lei-1234-2019.pdf`, `L1234.pdf`, `Decreto 45.docx`."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence

from django.db.models import Max, Q, QuerySet

from catalog.db.bulk import batches
from catalog.formats.citations.act_types import read_type
from catalog.formats.designations import Designation, read_designation
from catalog.formats.lexml.built_in_terms import type_for
from catalog.formats.lexml.vocabulary import AUTHORITY, TYPE, Vocabulary
from catalog.formats.text import fold
from catalog.formats.urn import Urn, canonical
from catalog.formats.urn_matching import dates_agree, is_within, number_keys, spellings, type_names
from catalog.laws.models import Law
from catalog.profiles.terms import current_vocabulary
from catalog.records.models import Record

# The Planalto's file names. The grammar knows its other prefixes: `Lcp`, `Del`, `Mpv`, `Emc`.
_LETTERS = {"l": "lei", "d": "decreto", "lo": "lei", "lm": "lei municipal"}
_YEAR = r"(?:1[89]|20)\d\d"
_GAP = r"[-_ .,]+"
_NAME = re.compile(
    r"(?P<type>[a-z][^\d]{0,79}?)(?:[-_ .]+(?:n|no|nr|nro|num|numero))?[-_ .]*"
    r"(?P<number>\d{1,3}(?:\.\d{3})+(?!\d)|\d{1,9})"
    # A letter of the number, or a provisional measure's reissue.
    r"(?P<mark>[-_]?[a-z](?![a-z])|-\d\d?(?=[-_ ,]+(?:de )?\d{4}))?(?P<rest>(?!\d).*)"
)
_DATES = [
    re.compile(rf"{_GAP}(?:de{_GAP})?{form}(?!\d)")
    for form in (
        rf"(?P<year>{_YEAR})[-_.]?(?P<month>0[1-9]|1[0-2])[-_.]?(?P<day>[0-3]\d)",
        rf"(?P<day>[0-3]?\d)[-_. ](?P<month>[01]?\d)[-_. ](?P<year>{_YEAR})",
        rf"(?P<day>[0-3]?\d)o?{_GAP}(?:de{_GAP})?(?P<month>[a-z]{{3,9}}){_GAP}(?:de{_GAP})?"
        rf"(?P<year>{_YEAR})",
        rf"(?P<year>{_YEAR}|\d\d)",
    )
]
_ANNEX_FIRST = re.compile(r"\Aanexos?(?:[-_ ]*(?:\d+|[ivx]+|unico))?[-_ ]+(?:(?:d[ao]|ao?)[-_ ]+)?")

_NUMBERS_AT_ONCE = 10_000
_LONGEST_PREFIX = 80
_TYPE_WORD = re.compile(
    r"(?<![a-z\d])(?:(?:lei|decreto|dec|del|resolucao|portaria|emenda|lcp?|mpv?|emc|medida|ato"
    r"|instrucao|regimento|constituicao|projeto|proposta|plc?|pec)(?![a-z])|[ld](?=\d))"
)
# What comes before the act in the name of a paper that only speaks of it.
_ABOUT_AN_ACT = re.compile(
    r"(?<![a-z])(?:(?:parecer|sobre|veto|oficio|mensagem|ata|minuta|autografo|substitutivo|errata"
    r"|altera\w*|revoga\w*|regulamenta\w*|anteprojeto|coment\w+|resumo|justificativa)(?![a-z])"
    r"|(?:d[aeo]|n[ao]|ao?|pel[ao])[-_ .]+$)"
)


def designation_in(name: str, vocabulary: Vocabulary) -> Designation | None:
    """Read the act in a file's name: at its start, or after a site's name or a serial number."""
    stem = fold(name.rpartition(".")[0] or name)
    first = _TYPE_WORD.search(stem, 0, _LONGEST_PREFIX)
    start = first.start() if first and not _ABOUT_AN_ACT.search(stem[: first.start()]) else 0
    act = _at_start(stem[start:], vocabulary) if start else None
    return act or _at_start(_ANNEX_FIRST.sub("", stem), vocabulary)


def _at_start(stem: str, vocabulary: Vocabulary) -> Designation | None:
    """Read the act that starts a name, by spelling it as a citation."""
    parts = _NAME.match(stem)
    if parts is None:
        return None
    words = " ".join(re.split(_GAP, parts["type"])).strip()
    # `leis-2019.pdf` is a year's laws.
    if re.match(r"\w+s\b", words) and re.fullmatch(_YEAR, parts["number"]):
        return None
    mark = f"-{parts['mark'].lstrip('-_').upper()}" if parts["mark"] else ""
    date = _date(parts["rest"])
    cited = f"{_LETTERS.get(words, words)} nº {parts['number']}{mark}{date}"
    act = read_designation(cited, vocabulary)
    # The grammar drops an impossible day, and the name would then fit acts that it does not name.
    is_dropped = act and date.startswith(",") and act.date.count("-") < 2
    return None if is_dropped else act


def _date(rest: str) -> str:
    found = next(filter(None, (form.match(rest) for form in _DATES)), None)
    if found is None:
        return ""
    if "day" not in found.groupdict():
        return f"/{found['year']}"
    between = "/" if found["month"].isdigit() else " de "
    return f", de {between.join(found.group('day', 'month', 'year'))}"


def laws_named(names: Sequence[str], among: QuerySet[Record]) -> dict[str, list[Record]]:
    """For each name that is an act's, list the records that it fits."""
    vocabulary = current_vocabulary()
    acts = {name: act for name in names if (act := designation_in(name, vocabulary))}
    laws = NumberedLaws(acts.values(), among, vocabulary)
    return {name: [law for _, law in laws.fitting(act)] for name, act in acts.items()}


class NumberedLaws:
    """The laws that have the numbers of some acts, loaded together."""

    def __init__(
        self, acts: Iterable[Designation], among: QuerySet[Record], vocabulary: Vocabulary
    ) -> None:
        self.vocabulary = vocabulary
        self._by_number: dict[str, list[tuple[Urn, Record]]] = {}
        for keys in batches({key for act in acts for key in _keys(act)}, _NUMBERS_AT_ONCE):
            self._by_number |= _by_number(set(keys), among)

    def fitting(self, act: Designation) -> list[tuple[Urn, Record]]:
        """List the laws that one of those acts may be, each with its URN."""
        alike = {each[1].pk: each for key in _keys(act) for each in self._by_number.get(key, ())}
        fitting = [(urn, law) for urn, law in alike.values() if _fits(act, urn, self.vocabulary)]
        # A name means the act itself, before any of its versions.
        plain = {urn for urn, _ in fitting if urn == urn.work}
        return [(urn, law) for urn, law in fitting if urn in plain or urn.work not in plain]


def _keys(act: Designation) -> list[str]:
    return spellings(act.number.lower().lstrip("0") or "0")


def _by_number(keys: set[str], among: QuerySet[Record]) -> dict[str, list[tuple[Urn, Record]]]:
    numbered = Law.objects.filter(number_key__in=keys).values("pk")
    # The records that a dry run has made have no typed rows.
    newest = Law.objects.aggregate(newest=Max("pk"))["newest"] or 0
    found = defaultdict(list)
    for law in among.filter(Q(pk__in=numbered) | Q(pk__gt=newest)).order_by("pk").iterator():
        urn = canonical(law.data.urn) if law.content else None
        if urn and not (urn.components or urn.fragment):
            for key in keys.intersection(number_keys(urn)):
                found[key].append((urn, law))
    return found


def _fits(act: Designation, urn: Urn, vocabulary: Vocabulary) -> bool:
    types = {act.type, type_for(act.type, urn.authority), *vocabulary.keys_named(TYPE, act.type)}
    if (cited := read_type(fold(act.type), 0)) and cited[1] == len(act.type):
        types.add(cited[0])
    bodies = [act.body, *vocabulary.keys_named(AUTHORITY, act.body)] if act.body else []
    return (
        not types.isdisjoint(type_names(urn.type))
        and dates_agree(act.date, urn.dates)
        and _is_of_sphere(urn, act.sphere)
        and is_within(urn.locality, act.locality or urn.locality)
        and (
            not bodies or any(is_within(one, b) for one in urn.authority.split(",") for b in bodies)
        )
    )


def _is_of_sphere(urn: Urn, sphere: str) -> bool:
    depth = urn.locality.count(";")
    return {"federal": 0, "estadual": 1, "distrital": 1, "municipal": 2}.get(sphere, depth) == depth
