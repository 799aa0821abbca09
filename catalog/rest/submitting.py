"""From JSON objects to the write path. Use it under the write lock, so that nothing is stale."""

from collections.abc import Sequence
from typing import Any

from rest_framework.request import Request

from catalog.formats.problems import Problem, error
from catalog.records.models import Collection, Door, Record
from catalog.records.submissions import Origin, Submission
from catalog.records.write.cleaning import is_usable_identifier
from catalog.rest.serializers import RecordSerializer


def rest_origin(request: Request) -> Origin:
    """Make the origin of a request's writes."""
    extend = request.query_params.get("extend_profile", "").lower() in ("true", "1")
    return Origin(Door.REST, request.user, extend_profile=extend, keep_rejections=False)


def submissions_from(
    entries: Sequence[Any], kind: str, serializer: RecordSerializer, partial: bool
) -> list[Submission]:
    """Make a submission of each JSON entry, with any fault among its problems."""

    def named(field: str) -> set[str]:
        values = (entry.get(field) for entry in entries if isinstance(entry, dict))
        return {value for value in values if isinstance(value, str) and value.isprintable()}

    records = Record.objects.filter(kind=kind).select_related("collection")
    identifiers = list(filter(is_usable_identifier, named("identifier")))
    known = {record.identifier: record for record in records.filter(identifier__in=identifiers)}
    collections = {
        each.slug: each for each in Collection.objects.filter(slug__in=named("collection"))
    }
    submissions = []
    for entry in entries:
        if problem := _misshapen(entry):
            submission = Submission(problems=[problem])
        else:
            record = known.get(entry.get("identifier") or "")
            submission = _read(entry, record, serializer, partial)
            submission.identifier = entry.get("identifier") or ""
            _place(submission, entry.get("collection") or "", record, collections)
        submission.kind = kind
        submissions.append(submission)
    return submissions


def _misshapen(entry: Any) -> Problem | None:
    if not isinstance(entry, dict):
        return error("not-an-object", "", "Each entry must be a JSON object.")
    for name in ("identifier", "collection"):
        if not isinstance(entry.get(name), str | None):
            return error("invalid", name, "Write this value as text, in quotes.")
    if not isinstance(entry.get("deleted"), bool | None):
        return error("invalid", "deleted", "Write true or false, with no quotes.")
    if entry.get("deleted") and not entry.get("identifier"):
        return error("identifier-missing", "identifier", "Name the record that is to be deleted.")
    return None


def _read(
    entry: dict[str, Any], record: Record | None, serializer: RecordSerializer, partial: bool
) -> Submission:
    if entry.get("deleted"):
        return Submission(delete=True)
    if record and record.collection_id not in serializer.editable:
        # The write path refuses it; no message may be drawn from content that is not theirs.
        return Submission()
    if partial and not (record and serializer.may_read(record)):
        problem = error("not-found", "identifier", "There is no such record to change.")
        return Submission(problems=[problem])
    return serializer.read(entry, record, partial)


def _place(
    submission: Submission, slug: str, record: Record | None, collections: dict[str, Collection]
) -> None:
    if record:
        submission.collection = record.collection
        if slug in ("", record.collection.slug):
            return
        problem = error(
            "collection-fixed", "collection", "A record cannot move to another collection."
        )
    elif not slug or slug in collections:
        submission.collection = collections.get(slug)
        return
    else:
        problem = error(
            "collection-unknown",
            "collection",
            "There is no collection “{slug}”. They are listed at /api/v1/collections/.",
            slug=slug,
        )
    submission.problems.append(problem)
    submission.content = None
