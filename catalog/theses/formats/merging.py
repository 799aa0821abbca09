"""What a stored thesis becomes when another word on it arrives.

Every format says less than a record holds. So an input changes only the fields in which it
differs from what that format would say of the stored record. Importing an export thus changes
nothing.
"""

from collections.abc import Callable, Collection, Iterable, Sequence
from typing import Any, TypeVar

from msgspec.structs import replace

from catalog.formats import xml
from catalog.formats.text import collapse
from catalog.theses.formats.flat import FLAT, ONE_URL, WHOLE, to_fields
from catalog.theses.formats.markup import WRITERS, read_markup
from catalog.theses.formats.people import inverted, seated
from catalog.theses.formats.record import ADVISOR, COADVISOR, Holder, Person, Text, ThesisRecord
from catalog.theses.formats.rules import repaired

Item = TypeVar("Item")
_SAME_NAME = (
    "degree", "degree_name", "programme", "area", "institution", "date", "city", "language",
    "pages", "visibility",
)  # fmt: skip
_SEATS = {"advisor": ADVISOR, "coadvisor": COADVISOR}


def merge(stored: ThesisRecord, new: ThesisRecord, given: frozenset[str] | None) -> ThesisRecord:
    """Merge a new version of a thesis into the stored one.

    `given` is a reader's `Reading.given`, or names of the record's fields, or None for all.
    """
    given = frozenset(new.__struct_fields__) if given is None else given
    source = next((name for name in given if name.startswith("as:")), "")
    if not source:
        names = given.intersection(new.__struct_fields__)
        return edited(stored, replace(stored, **{name: getattr(new, name) for name in names}))
    # With equal `revised`, a later `updated` is a librarian's edit of that same version.
    if new.revised and (new.revised, new.updated) < (stored.revised, stored.updated):
        return stored
    if source == WHOLE:
        merged = new
    elif source == FLAT:
        merged = merge_fields(stored, new, given)
    else:
        merged = _merge_markup(stored, new, source.removeprefix("as:"))
    merged = replace(merged, revised=new.revised or stored.revised)
    return replace(merged, updated=new.updated) if new.updated else edited(stored, merged)


def edited(before: ThesisRecord, after: ThesisRecord) -> ThesisRecord:
    """Return `after` with `updated` cleared if anything changed, so that publishing sets it."""
    undisturbed = replace(after, updated=before.updated)
    return undisturbed if repaired(undisturbed, []) == before else replace(after, updated="")


def _merge_markup(stored: ThesisRecord, new: ThesisRecord, prefix: str) -> ThesisRecord:
    """Take from XML only what differs from the stored thesis written in that format."""
    named = new.control.identification
    # An export of this catalog has elements that were derived from the envelope.
    is_own = named.startswith("oai:")
    holder = Holder(named, new.digital_library.name or new.control.acronym) if is_own else Holder()
    said = read_markup(xml.parse(WRITERS[prefix](stored, holder).encode())).thesis
    changes = {
        name: getattr(new, name)
        for name in ThesisRecord.__struct_fields__
        if getattr(new, name) != getattr(said, name)
    }
    return replace(stored, **changes)


def _keeping(stored: Iterable[Item], new: Iterable[Item], key: Callable[[Any], str]) -> list[Item]:
    """Return the new items; one that is already stored keeps its details."""
    known = {key(item): item for item in stored}
    return [known.get(key(item), item) for item in new]


def _value(item: Any) -> str:
    return str(item.value)


def same_people(stored: Iterable[Person], new: Sequence[Person]) -> list[Person]:
    """Return the new people, with the stored details of those already known by name."""
    return [
        replace(
            old,
            role=person.role,
            lattes=person.lattes or old.lattes,
            citation=old.citation if inverted(old) == inverted(person) else person.citation,
        )
        for old, person in zip(_keeping(stored, new, lambda p: p.name), new, strict=True)
    ]


def merge_fields(stored: ThesisRecord, new: ThesisRecord, given: Collection[str]) -> ThesisRecord:
    """Take from `new` those of the given flat fields that differ from the stored ones."""
    before, after = to_fields(stored), to_fields(new)
    if ONE_URL in given:
        before["url"] = before.get("url", [])[:1]
    # Citation formats put every value on one line.
    changed = {
        name
        for name in given
        if list(map(collapse, before.get(name, ()))) != list(map(collapse, after.get(name, ())))
    }
    changes: dict[str, Any] = {name: getattr(new, name) for name in _SAME_NAME if name in changed}
    if "degree" in changed:
        changes["degree_name"] = new.degree_name
    if changed & {"title", "other_title"}:
        title = (new if "title" in changed else stored).titles[:1] or (Text(""),)
        others = (new if "other_title" in changed else stored).titles[1:]
        changes["titles"] = _keeping(stored.titles, (*title, *others), _value)
    if "author" in changed:
        changes["authors"] = same_people(stored.authors, new.authors)
    if changed & {*_SEATS, "committee"}:
        changes["committee"] = _committee(stored, new, changed)

    library = new.depositary if "library" in changed else stored.depositary
    number = (new if "call_number" in given else stored).depositary.call_number
    changes["depositary"] = replace(stored.depositary, name=library.name, call_number=number)
    for name, own in (("abstract", "abstracts"), ("keywords", "subjects"), ("rights", "rights")):
        if name in changed:
            changes[own] = _keeping(getattr(stored, own), getattr(new, own), _value)
    files = _keeping(stored.files, new.files, lambda f: f.url) if "url" in changed else stored.files
    if "access" in changed and new.files:
        files = [replace(file, access=new.files[0].access) for file in files]
    renewed = {extra.name for extra in new.extras}
    if set(new.extras) - set(stored.extras):
        changes["extras"] = [*(e for e in stored.extras if e.name not in renewed), *new.extras]
    changes["files"] = files
    return replace(
        stored, **{n: tuple(v) if isinstance(v, list) else v for n, v in changes.items()}
    )


def _committee(stored: ThesisRecord, new: ThesisRecord, changed: set[str]) -> tuple[Person, ...]:
    def is_changed(person: Person) -> bool:
        seat = next((name for name, role in _SEATS.items() if role == person.role), "committee")
        return seat in changed

    kept = [person for person in stored.committee if not is_changed(person)]
    fresh = same_people(stored.committee, [p for p in new.committee if is_changed(p)])
    advisors = [person for person in fresh if person.role in _SEATS.values()]
    return seated([*kept, *(person for person in fresh if person not in advisors)], advisors)
