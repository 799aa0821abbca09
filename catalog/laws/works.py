"""From references to the works in the catalog that they may name, by index."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import Any

from django.db import connection
from django.db.models import BooleanField, Func, Q, QuerySet, Value

from catalog.db.bulk import batches
from catalog.db.prepared import prepared
from catalog.formats import urn_matching as matching
from catalog.formats.citations.act_types import BY_SPHERE
from catalog.formats.citations.finding import Citation
from catalog.formats.citations.issuers import Issuer
from catalog.formats.citations.names import names_in
from catalog.formats.lexml.vocabulary import SPHERES, TYPE
from catalog.formats.urn import PREFIX, Urn, canonical, make_word
from catalog.laws.models import Law, LawName
from catalog.profiles.terms import current_vocabulary
from catalog.records.loading import records_from, whole_rows
from catalog.records.models import Status

# A vague reference, such as a type and a year, reads no more rows than this.
MOST_ROWS = 5000
_KEYS_A_QUERY = 400
_MOST_COMPONENTS = 200


def live_laws() -> QuerySet[Law]:
    return Law.objects.filter(status=Status.LIVE)


def starting_with(field: str, prefix: str) -> Q:
    """Match a prefix in a way that can use an index.

    SQLite's LIKE ignores case, and so its indexes; PostgreSQL's ranges follow the locale.
    """
    if connection.vendor == "postgresql":
        return Q(**{f"{field}__startswith": prefix})
    return Q(**{f"{field}__gte": prefix, f"{field}__lt": prefix + "\x7f"})


def _between(field: str, first: str, beyond: str) -> list[Any]:
    """Match a range in the order of bytes. Unlike LIKE, it can always use an index."""
    if connection.vendor != "postgresql":
        return [Q(**{f"{field}__gte": first, f"{field}__lt": beyond})]
    return [
        Func(field, Value(end), function="", arg_joiner=operator, output_field=BooleanField())
        for operator, end in ((" ~>=~ ", first), (" ~<~ ", beyond))
    ]


@prepared
def _titles_between(first: str, beyond: str) -> QuerySet[Any, Any]:
    laws = live_laws().filter(*_between("work", first, beyond)).order_by("work")
    return laws.values_list("work", "label")[:_MOST_COMPONENTS]


def components_of(work: Urn) -> list[tuple[str, str]]:
    """List the names and titles of a work's annexes and errata."""
    return _titles_between(f"{work};", f"{work};\x7f")


@prepared
def _records_of(works: Collection[str]) -> QuerySet[Any, Any]:
    return whole_rows(live_laws().filter(work__in=works).order_by("pk"))


def laws_of(works: Collection[str]) -> list[Law]:
    """Load the published records of these works, with their collections."""
    return records_from(Law, _records_of(works))


@prepared
def _numbered(keys: Collection[str], places: Collection[str]) -> QuerySet[Any, Any]:
    laws = live_laws().filter(number_key__in=keys, locality__in=places)
    return laws.values_list("number_key", "locality", "work")


@prepared
def _also_called(keys: Collection[str]) -> QuerySet[Any, Any]:
    names = LawName.objects.filter(key__in=keys, law__status=Status.LIVE)
    return names.values_list("key", "law__locality", "law__work")


def _urns(names: Iterable[str]) -> list[Urn]:
    return [urn for urn in map(canonical, dict.fromkeys(names)) if urn]


def _first_number(urn: Urn) -> list[str]:
    """List the keys that a URN's first number may be stored under."""
    return [each for key in matching.number_keys(urn)[:1] for each in matching.spellings(key)]


class Works:
    """Finds the works that references name, and remembers the answers.

    Given the references beforehand, it finds all the numbered acts in two queries.
    """

    def __init__(self, references: Iterable[Urn] = ()) -> None:
        self.vocabulary = current_vocabulary()
        self._by_key: dict[tuple[str, str], list[str]] = {}
        self._other_cores: dict[str, list[Urn]] = {}
        self._found_by: dict[Q, list[Urn]] = {}
        self._answers: dict[tuple[Urn, bool], list[Urn]] = {}
        self.expect(references)

    def expect(self, references: Iterable[Urn]) -> None:
        """Load at once the candidates for references that will be asked about."""
        self._load(each for urn in references for each in self.meanings(urn.work))

    def meanings(self, urn: Urn) -> list[Urn]:
        """List a URN as written, then in the vocabularies' terms."""
        if urn.core not in self._other_cores:
            found = matching.normalised(urn, self.vocabulary)
            self._other_cores[urn.core] = [each for each in found if each.core != urn.core]
        return [urn] + [
            replace(urn, locality=each.locality, authority=each.authority, type=each.type)
            for each in self._other_cores[urn.core]
        ]

    def keys_of(self, work: Urn, nicknames: Iterable[str] = ()) -> set[str]:
        """List the `target_key`s of the relationships that may name a work."""
        names = [*filter(None, nicknames), *self.vocabulary.nicknames(work)]
        return {key for each in self.meanings(work) for key in matching.keys_of(each, names)}

    def is_exact(self, reference: Urn, work: Urn) -> bool:
        """Tell whether a reference is the work's whole name, in any of their spellings."""
        return any(
            matching.is_same_work(one, other)
            for one in self.meanings(reference.work)
            for other in self.meanings(work)
        )

    def named_by(self, reference: Urn, widely: bool = False) -> list[Urn]:
        """Return the work of exactly that name; failing that, all that match field by field.

        `widely` also looks inside the locality (`br:municipal`), at one more query.
        """
        reference = reference.work
        if (reference, widely) not in self._answers:
            found = self._matching(reference, False) or (widely and self._matching(reference, True))
            exact = [work for work in found or () if self.is_exact(reference, work)]
            # A catalog may hold both `2133a` and `2133-a`, or a bill under both of its names.
            literal = [work for work in exact if work == reference]
            self._answers[reference, widely] = literal or exact or found or []
        return self._answers[reference, widely]

    def cited_by(self, citation: Citation, widely: bool = False) -> tuple[Urn, list[Urn]]:
        """Return the first of a citation's readings that the catalog has, and its works."""
        city = citation.issuer.city
        for reading in citation.readings:
            found = self.named_by(reading, widely)
            if found := [work for work in found if not city or work.locality.endswith(f";{city}")]:
                return reading, found
        is_vague = not citation.issuer.body and not city
        # The last reading has a bill's type as cited, without the series of the context's house.
        as_cited = replace(citation.urn, type=citation.readings[-1].type)
        return citation.urn, self.of_any_issuer(as_cited) if is_vague else []

    def cited_anywhere(self, citation: Citation, has_context: bool) -> tuple[Urn, list[Urn]]:
        """As `cited_by`, but also in states and cities that the citation does not name."""
        reading, named = self.cited_by(citation, widely=True)
        is_exact = named and self.is_exact(reading, named[0])
        if not (is_exact or has_context) and citation.issuer == Issuer() and reading.numbers:
            # Nothing says that the act is federal, so it may also be any state's or city's.
            local = (
                replace(each, authority=name) for each in citation.readings for name in SPHERES[1:]
            )
            others = [work for each in local for work in self.named_by(each, widely=True)]
            others += self.of_any_issuer(reading, widely=True)
            named = list(dict.fromkeys(named + others))
        return reading, named

    def of_any_issuer(self, reference: Urn, widely: bool = False) -> list[Urn]:
        """Find the works for a citation that names no issuer, as `Portaria nº 12/2020`."""
        if reference.type in BY_SPHERE or not reference.numbers:
            return []
        return self._matching(reference.work, widely, any_issuer=True)

    def may_name(self, reference: Urn, work: Urn, any_issuer: bool = False) -> bool:
        """Tell whether a reference, which may be partial, fits a work."""
        return matching.descriptor_matches(reference, work) and any(
            matching.core_matches(one, other, any_issuer)
            for one in self.meanings(reference.work)
            for other in self.meanings(work)
        )

    def nicknamed(self, name: str) -> list[Urn]:
        """Find the works that the vocabulary or their own records call by this name."""
        key = matching.nickname_key(name)
        listed = names_in(self.vocabulary).by_nickname_key.get(key, [])
        own = [work for *_, work in _also_called([key])[:MOST_ROWS]]
        found = [work for urn in listed if not urn.nickname for work in self.named_by(urn)]
        return list(dict.fromkeys(found + _urns(own)))

    def _matching(self, reference: Urn, widely: bool, any_issuer: bool = False) -> list[Urn]:
        found = []
        for meaning in self.meanings(reference):
            if widely and meaning.authority == "federal" and not any_issuer:
                continue
            candidates = self._candidates(meaning, widely)
            found += [work for work in candidates if self.may_name(meaning, work, any_issuer)]
            if meaning.nickname and not widely:
                # An alias may be of another type: the Código Penal is a decreto-lei.
                found += [
                    work
                    for work in self.nicknamed(meaning.nickname)
                    if matching.is_within(work.locality, meaning.locality)
                    and matching.dates_agree(meaning.dates, work.dates)
                    and matching.components_match(meaning, work)
                ]
        if not reference.numbers and len(reference.dates) == 4:
            # `lei:1990` reads as a year, and may be a number.
            numbered = replace(reference, dates="", numbers=(reference.dates,))
            found += self._matching(numbered, widely, any_issuer)
        return sorted(set(found), key=lambda work: (work.date, str(work)), reverse=True)

    def _candidates(self, reference: Urn, widely: bool) -> list[Urn]:
        keys = _first_number(reference)
        if keys and not widely:
            self._load([reference])
            return _urns(work for key in keys for work in self._by_key[key, reference.locality])
        if keys:
            indexed = Q(number_key__in=keys, locality__startswith=f"{reference.locality};")
        elif widely:
            # The index serves a state's prefix, but the country's would be the whole catalog.
            if reference.locality == "br":
                return []
            indexed = starting_with("work", f"{PREFIX}{reference.locality};")
        else:
            indexed = self._unnumbered(reference)
        wanted = indexed & self._like(reference)
        if wanted not in self._found_by:
            names = live_laws().filter(wanted).values_list("work", flat=True)
            self._found_by[wanted] = _urns(names[:MOST_ROWS])
        return self._found_by[wanted]

    def _like(self, reference: Urn) -> Q:
        """Narrow by type and date what the comparison will then settle."""
        term = self.vocabulary.term(TYPE, reference.type.partition(";")[0])
        synonyms = map(make_word, term.synonyms if term else ())
        spellings = [*matching.type_names(reference.type), *synonyms]
        like = Q(type__in=spellings) | Q(type__startswith=f"{reference.type};")
        if reference.dates and "," not in reference.dates:
            coarser = ["", reference.dates[:4], reference.dates[:7]]
            like &= (
                Q(date__startswith=reference.dates) | Q(date__in=coarser) | Q(date__contains=",")
            )
        return like

    @staticmethod
    def _unnumbered(reference: Urn) -> Q:
        stem = PREFIX + reference.core
        year = "" if "," in reference.dates else reference.dates[:4]
        prefixes = [f"{stem}:{year}", f"{stem}:[", f"{stem};"]
        prefixes += [
            f"{PREFIX}{reference.locality}:{reference.authority}:{name}:{year}"
            for name in matching.type_names(reference.type)[1:]
        ]
        if reference.authority not in SPHERES:
            prefixes.append(f"{PREFIX}{reference.locality}:{reference.authority};")
        return Q(Q(work=stem), *(starting_with("work", each) for each in prefixes), _connector=Q.OR)

    def _load(self, references: Iterable[Urn]) -> None:
        wanted = {(key, urn.locality) for urn in references for key in _first_number(urn)}
        for batch in batches(
            sorted(wanted - self._by_key.keys(), key=lambda p: p[1]), _KEYS_A_QUERY
        ):
            keys, places = {key for key, _ in batch}, {place for _, place in batch}
            found = defaultdict(list)
            for key, place, work in _numbered(keys, places) + _also_called(keys):
                found[key, place].append(work)
            self._by_key |= {pair: found[pair] for pair in batch}
