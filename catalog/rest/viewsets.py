"""The REST resource of any kind. Each write is one call to the write path."""

import datetime
import re
from collections import Counter
from functools import cached_property
from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.translation import gettext_lazy as _
from rest_framework import exceptions
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from catalog.formats.problems import Problem, error
from catalog.records.kinds import kind_named
from catalog.records.models import Record, Status
from catalog.records.submissions import RESULTS, Outcome, Submission
from catalog.records.write import refusals
from catalog.records.write.clock import writing
from catalog.records.write.publishing import BATCH, publish, publish_one
from catalog.rest import changes
from catalog.rest.conditions import check_conditions, etag
from catalog.rest.errors import Gone, Refused, described
from catalog.rest.filters import RecordFilter
from catalog.rest.parsing import sent_object
from catalog.rest.resources import Changes, Resource
from catalog.rest.serializers import RecordSerializer, TombstoneSerializer
from catalog.rest.submitting import rest_origin, submissions_from

__all__ = ["RecordViewSet"]

_NUMBER = re.compile(r"[0-9]{1,18}")


def record_named(name: str, kind: str, user: Any) -> Record | None:
    """Find a record by number or OAI identifier, in any status that the user may know of."""
    if not name.isprintable():
        return None
    # The route's own slash cannot be told from one that ends an identifier.
    named = Q(pk=name) if _NUMBER.fullmatch(name) else Q(identifier__in=[name, f"{name}/"])
    found = Record.objects.filter(named, changes.known_to(user), kind=kind)
    return found.select_related("collection").order_by("identifier").first()


class RecordViewSet(Resource):
    """A kind's REST resource. It sets `kind`, `serializer_class` and `filterset_class`."""

    kind: str
    lookup_value_regex = ".+?"
    key_description = _("The record's number, or its OAI identifier.")
    tombstone_class = TombstoneSerializer
    # Problem field → REST field, where they differ.
    problem_fields: dict[str, str] = {}

    @cached_property
    def serializer(self) -> RecordSerializer:
        return self.get_serializer()  # type: ignore[return-value]

    def get_queryset(self) -> QuerySet[Any]:
        rows = kind_named(self.kind).model.objects.select_related("collection")
        return rows.filter(changes.readable_by(self.request.user))

    def changes(self, matching: QuerySet[Any], since: datetime.datetime) -> Changes:
        user = self.request.user
        changed = changes.changed_from(changes.first_change_since(since), self.kind)
        # Filters on content do not narrow tombstones: that would tell what a hidden record holds.
        gone = ~changes.readable_by(user) & changes.known_to(user)
        rows = changed.filter(Q(Exists(matching.filter(pk=OuterRef("pk")))) | gone)
        return RecordFilter(self.request.query_params, rows).qs, self.show_page

    def retrieve(self, request: Request, id: str) -> Response:
        return self._answer(self._readable(id))

    def create(self, request: Request) -> Response:
        data = sent_object(request)
        with writing():
            submission = self._submission(data)
            if Record.objects.filter(identifier=_printable(submission.identifier)).exists():
                raise Refused(
                    error(
                        "identifier-taken",
                        "identifier",
                        "{identifier} is in use. To replace that record, PUT to its address.",
                        identifier=submission.identifier,
                    )
                )
            return self._write(submission)

    def update(self, request: Request, id: str) -> Response:
        data = sent_object(request)
        with writing():
            record = record_named(id, self.kind, request.user)
            if record is None and ":" not in id:
                raise exceptions.NotFound
            return self._replace(record, record.identifier if record else id, data, partial=False)

    def partial_update(self, request: Request, id: str) -> Response:
        data = sent_object(request)
        with writing():
            record = self._readable(id)
            return self._replace(record, record.identifier, data, partial=True)

    def destroy(self, request: Request, id: str) -> Response:
        with writing():
            record = self._readable(id)
            self._check_may_change(record)
            self._publish(Submission(self.kind, identifier=record.identifier, delete=True))
        return Response(status=204)

    @action(detail=False, methods=["post", "patch"])
    def bulk(self, request: Request) -> Response:
        entries: Any = request.data
        if not isinstance(entries, list) or len(entries) > BATCH:
            raise Refused(
                error("not-a-list", "", "Send a JSON list of at most {most} records.", most=BATCH)
            )
        with writing():
            partial = request.method == "PATCH"
            submissions = submissions_from(entries, self.kind, self.serializer, partial)
            outcomes = publish(submissions, rest_origin(request))
        counts = Counter(outcome.result for outcome in outcomes)
        results = [
            {
                "result": outcome.result,
                "id": outcome.record_id,
                "identifier": outcome.identifier,
                "problems": described(self._problems(outcome)),
            }
            for outcome in outcomes
        ]
        return Response(
            {"read": len(outcomes), **{name: counts[name] for name in RESULTS}, "results": results}
        )

    def _readable(self, name: str) -> Record:
        record = record_named(name, self.kind, self.request.user)
        if record is None:
            raise exceptions.NotFound
        if not self.serializer.may_read(record):
            raise Gone(changes.tombstone(record))
        return record

    def _check_may_change(self, record: Record | None) -> None:
        if record and record.collection_id not in self.serializer.editable:
            raise Refused(refusals.forbidden(record.collection))
        exists = record and record.status != Status.DELETED
        check_conditions(self.request, etag(record.sequence) if record and exists else None)

    def _replace(
        self, record: Record | None, identifier: str, data: dict[str, Any], partial: bool
    ) -> Response:
        self._check_may_change(record)
        sent = data.get("identifier") or identifier
        if record is None and sent == f"{identifier}/":
            identifier = sent
        if sent != identifier:
            raise Refused(error("identifier-fixed", "identifier", "An identifier never changes."))
        return self._write(self._submission(data | {"identifier": identifier}, partial))

    def _submission(self, data: dict[str, Any], partial: bool = False) -> Submission:
        if data.get("deleted") is True:
            raise Refused(error("invalid", "deleted", "To withdraw a record, send DELETE."))
        (submission,) = submissions_from([data], self.kind, self.serializer, partial)
        submission.always_new = True
        return submission

    def _publish(self, submission: Submission) -> Outcome:
        outcome = publish_one(submission, rest_origin(self.request))
        if outcome.result == "rejected":
            raise Refused(*self._problems(outcome))
        return outcome

    def _write(self, submission: Submission) -> Response:
        outcome = self._publish(submission)
        # The write may have made a collection, which a new serializer will know of.
        del self.serializer
        response = self._answer(Record.objects.get(identifier=outcome.identifier))
        if outcome.problems:
            response.data["warnings"] = described(self._problems(outcome))
        if outcome.result == "created":
            self.as_created(response, outcome.record_id)
        return response

    def _answer(self, record: Record) -> Response:
        shown = self.serializer.to_representation(record)
        return Response(shown, headers={"ETag": etag(record.sequence)})

    def _problems(self, outcome: Outcome) -> list[Problem]:
        return [
            problem.at(self.problem_fields.get(problem.field, problem.field), problem.position)
            for problem in outcome.problems
        ]


def _printable(text: str) -> str:
    return text if text.isprintable() else ""
