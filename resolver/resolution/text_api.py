"""`/api/v1/text`: a law's provisions, which need no login."""

from dataclasses import replace
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.exceptions import NotFound
from rest_framework.request import Request
from rest_framework.response import Response

from catalog.formats.acts.model import Provision, Quote, block_lines
from catalog.formats.problems import InputError, error
from catalog.formats.urn_suffixes import fragment_label
from catalog.laws.text.editions import act_as_asked, asked_in
from catalog.laws.text.fragments import Addresses
from catalog.laws.text.stored import best_to_read
from catalog.rest.errors import Refused
from resolver.resolution.api import OpenView
from resolver.resolution.found import urn_of
from resolver.resolution.lookup import look_up


class ProvisionSerializer(serializers.Serializer):
    id = serializers.CharField(help_text="LexML's, such as art5_cpt_inc11.")
    label = serializers.CharField(allow_blank=True)  # type: ignore[assignment]
    text = serializers.CharField(
        allow_blank=True, help_text="Its own words: no label, no children, no editorial note."
    )
    repealed = serializers.BooleanField()


class ActTextSerializer(serializers.Serializer):
    urn = serializers.CharField()
    date = serializers.DateField(
        allow_null=True, help_text="The day of this wording; null for the original."
    )
    provisions = ProvisionSerializer(many=True, help_text="Flat, in reading order.")


def _described(provision: Provision) -> dict[str, Any]:
    loose = block_lines([each for each in provision.blocks if not isinstance(each, Quote)])
    return {
        "id": provision.id,
        "label": provision.label,
        "text": "\n".join(filter(None, [provision.text, *loose])),
        "repealed": provision.repealed,
    }


class TextView(OpenView):
    @extend_schema(
        operation_id="text",
        summary="Read a law's provisions",
        tags=["resolver"],
        parameters=[
            OpenApiParameter(
                "urn",
                required=True,
                description="A URN or a citation. With a !fragment, that provision and those "
                "under it.",
            ),
            OpenApiParameter("date", description="The text on this date; by default today's."),
            OpenApiParameter("text", enum=["original"], description="The text as its file has it."),
        ],
        responses=ActTextSerializer,
    )
    def get(self, request: Request) -> Response:
        """404 if the law has no open, split text, or lacks the provision."""
        query = request.query_params
        name = "".join(c if c.isprintable() else " " for c in query.get("urn", "")).strip()
        if not name:
            raise Refused(
                error("required", "urn", "Give a URN or a citation, such as Lei 8.078/90.")
            )
        found = look_up(name)
        try:
            asked = asked_in(query, found.urn)
        except InputError as failure:
            raise Refused(failure.problem.at("date")) from None
        if len({law.work for law in found.laws}) != 1 or found.urn is None:
            raise NotFound(
                " ".join(found.notices) or _("No document in this catalog has that name.")
            )
        law = best_to_read(found.laws)
        if found.lacks_annex or not (act := act_as_asked(law, asked)):
            raise NotFound(_("The text of this document is not available here."))
        addresses, fragment = Addresses(act), found.urn.fragment
        provisions = addresses.named(fragment) if fragment else addresses.provisions
        if not provisions:
            raise NotFound(_("The text has no %(part)s.") % {"part": fragment_label(fragment)})
        answer = {
            "urn": str(replace(urn_of(law), fragment=fragment)),
            "date": None if asked.is_original else str(asked.day or timezone.localdate()),
            "provisions": list(map(_described, provisions)),
        }
        return Response(answer)
