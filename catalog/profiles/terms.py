"""The vocabulary in force: the built-in terms, then those in the database."""

import time
from collections import Counter
from collections.abc import Iterable
from itertools import chain

from catalog.db.prepared import fetch
from catalog.formats.lexml import vocabulary
from catalog.formats.lexml.built_in_terms import built_in_terms
from catalog.formats.lexml.vocabulary import Vocabulary
from catalog.profiles.models import Term
from catalog.records.submissions import Origin
from catalog.records.write.clock import writing
from catalog.records.write.refreshing import refresh_showing

# How long a process may go on using terms that another has changed.
_TRUSTED_SECONDS = 2.0
_cached: tuple[float, object, Vocabulary] | None = None


def current_vocabulary(fresh: bool = False) -> Vocabulary:
    """Return the vocabulary, from a cache that is checked every two seconds or when `fresh`."""
    global _cached
    cached, now = _cached, time.monotonic()
    if cached and not fresh and now - cached[0] < _TRUSTED_SECONDS:
        return cached[2]
    version = fetch(Term, "SELECT count(*), max(changed) FROM {table}")
    if cached and cached[1] == version:
        terms = cached[2]
    else:
        terms = Vocabulary(chain(built_in_terms(), map(Term.as_term, Term.objects.all())))
    _cached = (now, version, terms)
    return terms


def forget_vocabulary() -> None:
    global _cached
    _cached = None


def store_terms(terms: Iterable[vocabulary.Term], origin: Origin) -> Counter[str]:
    """Store terms, and count them by result. A repeated key adds synonyms to the first."""
    counts: Counter[str] = Counter()
    wanted: dict[tuple[str, str], vocabulary.Term] = {}
    for term in terms:
        first = wanted.get((term.scheme, term.key))
        if first or not term.key:
            counts["skipped"] += 1
        if first:
            names = dict.fromkeys([*first.synonyms, term.label, *term.synonyms])
            term = first._replace(synonyms=tuple(n for n in names if n and n != first.label))
        if term.key:
            wanted[term.scheme, term.key] = term._replace(label=term.label or term.key)
    with writing():
        stored = {(term.scheme, term.key): term.as_term() for term in Term.objects.all()}
        changed = [term for name, term in wanted.items() if stored.get(name) != term]
        Term.objects.bulk_create(
            [Term(**t._asdict() | {"synonyms": "\n".join(t.synonyms)}) for t in changed],
            update_conflicts=True,
            unique_fields=["scheme", "key"],
            update_fields=["label", "synonyms", "facet_path", "changed"],
            batch_size=1000,
        )
        if changed:
            forget_vocabulary()
            refresh_showing(Term, origin)
    counts.update("updated" if (t.scheme, t.key) in stored else "created" for t in changed)
    counts["unchanged"] = len(wanted) - len(changed)
    return counts
