"""Relationships one by one. Each belongs to the law that states it, so a write changes that law."""

import datetime
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.translation import gettext_lazy as _
from msgspec.structs import replace
from rest_framework import exceptions, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from catalog.formats.lexml import record as lexml
from catalog.formats.problems import error
from catalog.formats.urn import canonical
from catalog.laws.api.content import read_relationship, show_relationship
from catalog.laws.api.laws import named_by
from catalog.laws.api.serializers import StatedRelationshipSerializer
from catalog.laws.models import Law
from catalog.records.models import Collection, Record, Revision, Status
from catalog.records.submissions import Submission
from catalog.records.write import refusals
from catalog.records.write.cleaning import digest
from catalog.records.write.clock import writing
from catalog.records.write.publishing import publish_one
from catalog.relationships.models import Relationship
from catalog.rest import changes
from catalog.rest.conditions import check_conditions, etag
from catalog.rest.errors import ProblemSerializer, Refused, described
from catalog.rest.fields import Text
from catalog.rest.filters import ChangesFilter, TextFilter, WholeNumberFilter
from catalog.rest.parsing import sent_object
from catalog.rest.resources import Changes, Resource
from catalog.rest.submitting import rest_origin
from catalog.rest.viewsets import record_named

# How a law's stored JSON begins the list, which is left out when it is empty.
_STATES_SOME = '"relationships":['


class RelationshipSerializer(StatedRelationshipSerializer):
    id = serializers.CharField(read_only=True, help_text=_("Changes with the type or the target."))
    source = Text(_("The URN of the law that states it. Give this or `record`."))  # type: ignore[assignment]
    record = Text(_("That law's OAI identifier; its number is also taken."))
    deleted = serializers.BooleanField(read_only=True)
    warnings = ProblemSerializer(many=True, read_only=True)


class RelationshipTombstoneSerializer(serializers.Serializer):
    id = serializers.CharField()
    record = serializers.CharField()
    deleted = serializers.BooleanField()


class RelationshipFilter(ChangesFilter):
    source = TextFilter(
        _("The URN of the law that states it."),
        where=lambda urn: named_by(urn, "source", "record__law__work", "record__law__urn"),
    )
    record = TextFilter(_("That law's OAI identifier."), "record__identifier")
    collection = TextFilter(_("The collection's short name."), "record__collection__slug")
    type = TextFilter(_("A LexML type, such as altera, revoga or regulamenta."))
    target = TextFilter(
        _("A URN. That of a work also finds its provisions."),
        where=lambda urn: named_by(urn, "target", "target_work", "target"),
    )
    publisher = WholeNumberFilter(_("The publisher's LexML number."))


def _key(record: Record, link: lexml.Relationship) -> str:
    """Make a relationship's `id`. A typed row's number would not last, as each edit rewrites it."""
    shown = show_relationship(link)
    return f"{record.pk}-{digest(shown['type'], shown['target'])[:12]}"


def _show(record: Record, link: lexml.Relationship) -> dict[str, Any]:
    source = {"source": str(canonical(record.data.urn)), "record": record.identifier}
    return {"id": _key(record, link), **source, **show_relationship(link), "deleted": False}


class RelationshipViewSet(Resource):
    serializer_class = RelationshipSerializer
    filterset_class = RelationshipFilter
    tombstone_class = RelationshipTombstoneSerializer
    queryset = Relationship.objects.filter(record__kind="law", record__status=Status.LIVE)
    lookup_value_regex = "[0-9]{1,18}-[0-9a-f]+"
    key_description = _("The relationship's `id`.")
    has_profile = True

    def show_page(self, rows: Sequence[Relationship]) -> list[dict[str, Any]]:
        records = Record.objects.in_bulk({row.record_id for row in rows})
        return [
            _show(records[row.record_id], lexml.Relationship(row.target, row.type, row.publisher))
            for row in rows
        ]

    def changes(self, matching: QuerySet[Any], since: datetime.datetime) -> Changes:
        """Page by changed laws, each with what it states and no longer states."""
        stating = Revision.objects.filter(status=Status.LIVE, content__contains=_STATES_SOME)
        first = changes.first_change_since(since)

        def show(records: Sequence[Record]) -> list[dict[str, Any]]:
            found = defaultdict(list)
            for each in self.show_page(list(matching.filter(record__in=records))):
                found[each["record"]].append(each)
            gone = _ceased(records, first or 0)
            return [each for r in records for each in (*found[r.identifier], *gone[r.pk])]

        laws = changes.changed_from(first, "law")
        return laws.filter(Exists(stating.filter(record=OuterRef("pk")))), show

    def retrieve(self, request: Request, id: str) -> Response:
        return self._answer(*self._find(id))

    def create(self, request: Request) -> Response:
        values = self._validated(sent_object(request))
        with writing():
            record = self._source(values)
            self._check_is_editor(record)
            response = self._publish(record, None, read_relationship(values, record.data))
        return self.as_created(response, response.data["id"])

    def update(self, request: Request, id: str, partial: bool = False) -> Response:
        data = sent_object(request)
        with writing():
            record, old = self._changeable(id)
            shown = _show(record, old)
            values = self._validated(shown | data if partial else data)
            for name in ("source", "record"):
                if values.get(name) not in (None, "", shown[name], str(record.pk)):
                    raise Refused(
                        error("source-fixed", name, "A relationship cannot move to another law.")
                    )
            return self._publish(record, old, read_relationship(values, record.data))

    def partial_update(self, request: Request, id: str) -> Response:
        return self.update(request, id, partial=True)

    def destroy(self, request: Request, id: str) -> Response:
        with writing():
            return self._publish(*self._changeable(id), None)

    def _validated(self, data: dict[str, Any]) -> dict[str, Any]:
        serializer = self.get_serializer(data=data)
        serializer.is_valid(raise_exception=True)
        return serializer.validated_data

    def _find(self, key: str) -> tuple[Record, lexml.Relationship]:
        record = Law.objects.filter(pk=key.partition("-")[0], status=Status.LIVE).first()
        for link in record.data.relationships if record else ():
            if record and _key(record, link) == key:
                return record, link
        raise exceptions.NotFound

    def _check_is_editor(self, record: Record) -> None:
        if not Collection.objects.editable_by(self.request.user).filter(records=record).exists():
            raise Refused(refusals.forbidden(record.collection))

    def _changeable(self, key: str) -> tuple[Record, lexml.Relationship]:
        record, link = self._find(key)
        self._check_is_editor(record)
        check_conditions(self.request, etag(record.sequence))
        return record, link

    def _source(self, values: dict[str, Any]) -> Record:
        """Find the published law that a new relationship belongs to."""
        field = "record" if values.get("record") else "source"
        name, user = values.get(field, ""), self.request.user
        found: list[Record] = []
        if urn := canonical(name) if field == "source" else None:
            laws = Law.objects.filter(work=str(urn.work), urn=str(urn), status=Status.LIVE)
            own = Q(collection__in=Collection.objects.editable_by(user).filter(mirrored=False))
            found = list(laws.filter(own)[:2]) or list(laws[:1])
        elif (record := record_named(name, "law", user)) and record.status == Status.LIVE:
            found = [record]
        if len(found) == 1:
            return found[0]
        if found:
            raise Refused(
                error("source-ambiguous", field, "Several records have this URN. Give “record”.")
            )
        raise Refused(
            error("source-unknown", field, "“{name}” is not a published law here.", name=name)
        )

    def _publish(
        self, record: Record, old: lexml.Relationship | None, new: lexml.Relationship | None
    ) -> Response:
        """Publish the law with `new` in place of `old`. Either may be None."""
        links = list(record.data.relationships)
        former = old and _key(record, old)
        if new and _key(record, new) in {_key(record, each) for each in links} - {former}:
            raise Refused(error("duplicate", "", "The law already states this relationship."))
        position = links.index(old) if old else len(links)
        links[position : position + 1] = [new] if new else []
        content = replace(record.data, relationships=tuple(links))
        submission = Submission("law", content, identifier=record.identifier, replaces=True)
        outcome = publish_one(submission, rest_origin(self.request))
        problems = [
            problem.at("type" if problem.code == "value-not-listed" else "target")
            if (problem.field, problem.position) == ("relationships", position)
            else problem
            for problem in outcome.problems
            if problem.severity == "error" or problem.field == "relationships"
        ]
        if outcome.result == "rejected":
            raise Refused(*problems)
        if new is None:
            return Response(status=204)
        record = Record.objects.get(pk=record.pk)
        response = self._answer(record, record.data.relationships[position])
        if problems:
            response.data["warnings"] = described(problems)
        return response

    def _answer(self, record: Record, link: lexml.Relationship) -> Response:
        return Response(_show(record, link), headers={"ETag": etag(record.sequence)})


def _ceased(records: Sequence[Record], first: int) -> dict[int, list[dict[str, Any]]]:
    """List, by law, the relationships that it has dropped since change `first`."""
    by_id = {record.pk: record for record in records}
    stated: dict[int, set[str]] = defaultdict(set)
    superseded = Revision.objects.filter(
        record=OuterRef("record"), sequence__gt=OuterRef("sequence"), sequence__lt=first
    )
    revisions = Revision.objects.filter(~Exists(superseded), record__in=records, status=Status.LIVE)
    for owner, content in revisions.values_list("record", "content"):
        record = by_id[owner]
        stated[owner] |= {
            _key(record, each) for each in record.handler.decode(content).relationships
        }
    for record in records:
        if record.status == Status.LIVE:
            stated[record.pk] -= {_key(record, each) for each in record.data.relationships}
    return {
        r.pk: [{"id": key, "record": r.identifier, "deleted": True} for key in sorted(stated[r.pk])]
        for r in records
    }
