"""The Kit's profile checks (steps 7 to 9), and the vocabulary's warnings."""

import datetime
from collections.abc import Iterator
from typing import NamedTuple

from django.utils.translation import gettext_noop

from catalog.formats.lexml.profile import Core, Use
from catalog.formats.lexml.record import LexmlRecord
from catalog.formats.lexml.rules import core_of
from catalog.formats.lexml.vocabulary import AUTHORITY, LOCALITY, TYPE, Vocabulary
from catalog.formats.problems import Problem, error, warning
from catalog.formats.urn import Urn
from catalog.laws.models import Law


class Need(NamedTuple):
    """One permission that a record needs, and the field that needs it."""

    publisher: int | None
    core: Core
    use: Use
    field: str
    position: int | None


def needs(content: LexmlRecord) -> Iterator[Need]:
    """List the permissions that a law needs for its Items and relationships."""
    core = core_of(content.urn)
    for position, item in enumerate(content.items):
        if core:
            yield Need(item.publisher, core, "D", "url", position)
    first = content.items[0].publisher if content.items else None
    for position, link in enumerate(content.relationships):
        publisher = first if link.publisher is None else link.publisher
        if core:
            yield Need(publisher, core, "D", "relationships", position)
        if publisher is not None and (target := core_of(link.urn)):
            yield Need(publisher, target, "R", "relationships", position)


def refusal(need: Need, name: str | None) -> Problem:
    """Explain why a need is not met. `name` is the publisher's, if it is known."""
    if need.publisher is None:
        return publisher_needed(need.field)
    if name is None:
        return error(
            "publisher-unknown",
            need.field,
            "Publisher {number} is not in the profile. Import its lexml_nbconfig.xml, "
            "or have an administrator extend the profile (--extend-profile).",
            kit_error=6,
            number=need.publisher,
        )
    if need.use == "D":
        return outside_profile(name, need.core)
    return error(
        "relationship-not-permitted",
        "relationships",
        "The profile of {publisher} does not permit relationships to {core}. "
        "Correct the target, or have an administrator extend the profile (--extend-profile).",
        kit_error=6,
        publisher=name,
        core=":".join(need.core),
    ).at("relationships", need.position)


def publisher_needed(field: str) -> Problem:
    return error(
        "publisher-needed",
        field,
        "No LexML publisher answers for this record. Name one, give the collection a "
        "publisher, or have an administrator extend the profile (--extend-profile).",
        kit_error=6,
    )


def outside_profile(name: str, core: Core) -> Problem:
    return error(
        "not-permitted",
        "urn",
        "The profile of {publisher} does not permit documents of {core}. Correct the locality, "
        "authority or type, or have an administrator extend the profile (--extend-profile).",
        kit_error=6,
        publisher=name,
        core=":".join(core),
    )


def foreign_publisher(need: Need) -> Problem:
    return error(
        "publisher-not-yours",
        need.field,
        "You cannot publish in the name of publisher {number}.",
        kit_error=6,
        number=need.publisher,
    ).at(need.field, need.position)


def missing_as_one(problems: list[Problem]) -> list[Problem]:
    """Join the errors about a URN's missing parts into one."""
    fields = [problem.field for problem in problems if problem.code == "part-missing"]
    if not fields:
        return problems
    if LOCALITY in fields:
        # The sphere follows from the locality, and will do for most lists.
        fields = [field for field in fields if field != AUTHORITY]
    others = [problem for problem in problems if problem.code != "part-missing"]
    named = ", ".join(map(_named, fields))
    template = gettext_noop("Missing, to build the URN: {fields}. Fill in the row.")
    if LOCALITY in fields or TYPE in fields:
        template = gettext_noop(
            "Missing, to build the URN: {fields}. Fill in the rows, or give a default (--default "
            "FIELD=VALUE); give the authority too if the acts are one body's."
        )
    return [*others, error("part-missing", fields[0], template, kit_error=5, fields=named)]


def _named(field: str) -> str:
    """Give a field's label, with its name on the command line if that differs."""
    label = str(Law._meta.get_field(field).verbose_name)  # type: ignore[union-attr]
    return label if label == field else f"{label} ({field})"


def future_date(urn: Urn) -> Iterator[Problem]:
    """Warn if the URN's date is in the future."""
    # A day's grace, since the server's day may lag the clerk's.
    if urn.date > str(datetime.date.today() + datetime.timedelta(1)):
        yield warning("date-future", "date", "The date {date} is in the future.", date=urn.date)


def unknown_terms(urn: Urn, vocabulary: Vocabulary) -> Iterator[Problem]:
    """Warn of each part of the URN that the vocabulary lacks."""
    for scheme, key in ((LOCALITY, urn.locality), (AUTHORITY, urn.authority), (TYPE, urn.type)):
        if not vocabulary.knows(scheme, key):
            yield warning(
                "term-unknown",
                scheme,
                "“{key}” is not in the vocabulary. Check its spelling, or add the term.",
                key=key,
            )


def files_need_publisher() -> Problem:
    return warning(
        "files-need-publisher",
        "",
        "LexML is not told of this collection's files until the collection has a publisher. "
        "To give it one, have an administrator extend the profile (--extend-profile).",
    )
