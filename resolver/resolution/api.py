"""`/api/v1/resolve` and `/api/v1/citations`, which need no login."""

from typing import Any

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.exceptions import NotAcceptable
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.permissions import AllowAny
from rest_framework.renderers import BaseRenderer, JSONRenderer
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from catalog.formats.citations.finding import find_citations
from catalog.formats.problems import InputError
from catalog.formats.urn import Urn
from catalog.laws.api.serializers import FORCE
from catalog.laws.labels import FORCES
from catalog.profiles.terms import current_vocabulary
from resolver.resolution.answers import as_json, as_json_ld
from resolver.resolution.found import MATCHES
from resolver.resolution.linker import LONGEST_TEXT
from resolver.resolution.resolving import resolve


class ResolvedCopySerializer(serializers.Serializer):
    url = serializers.URLField()
    format = serializers.CharField(allow_null=True)


class ResolvedProvisionSerializer(serializers.Serializer):
    id = serializers.CharField()
    label = serializers.CharField()  # type: ignore[assignment]
    url = serializers.URLField(help_text="The page, open at this provision.")


class ResolvedRecordSerializer(serializers.Serializer):
    identifier = serializers.CharField()
    urn = serializers.CharField()
    title = serializers.CharField()
    url = serializers.URLField(help_text="The record's page.")
    items = ResolvedCopySerializer(many=True)
    provisions = ResolvedProvisionSerializer(
        many=True, required=False, help_text="Those that were asked for, if its text has them."
    )
    force = serializers.ChoiceField(list(FORCES), allow_null=True, help_text=FORCE)


class ResolutionSerializer(serializers.Serializer):
    urn = serializers.CharField(allow_null=True, help_text="The name as it was understood.")
    match = serializers.ChoiceField(MATCHES)
    notice = serializers.CharField(allow_null=True)
    results = ResolvedRecordSerializer(many=True)


class CitingTextSerializer(serializers.Serializer):
    text = serializers.CharField(max_length=LONGEST_TEXT, allow_blank=True, trim_whitespace=False)
    context = serializers.CharField(  # type: ignore[assignment]
        required=False,
        allow_blank=True,
        allow_null=True,
        help_text="The URN of the document that the text comes from.",
    )

    def validate_context(self, text: str | None) -> Urn | None:
        try:
            return Urn.read(text)[0] if text else None
        except InputError as failure:
            raise serializers.ValidationError(failure.problem.message) from None


class CitationSerializer(serializers.Serializer):
    start = serializers.IntegerField(help_text="In Unicode characters, from 0.")
    end = serializers.IntegerField(help_text="One past the last character.")
    text = serializers.CharField()
    urn = serializers.CharField()


class CitationsSerializer(serializers.Serializer):
    citations = CitationSerializer(many=True)


class JsonLdRenderer(JSONRenderer):
    media_type = "application/ld+json"
    format = "jsonld"


class _FormatOfCopies(DefaultContentNegotiation):
    def filter_renderers(self, renderers: Any, format: str) -> list[BaseRenderer]:
        """Accept a `format` that is no renderer's name: `format=pdf` chooses among the copies."""
        return [each for each in renderers if each.format == format] or list(renderers)

    def select_renderer(self, request: Request, renderers: Any, format_suffix: Any = None) -> Any:
        try:
            return super().select_renderer(request, renderers, format_suffix)
        except NotAcceptable:
            return renderers[0], renderers[0].media_type


class OpenView(APIView):
    authentication_classes = ()
    permission_classes = (AllowAny,)


class ResolveView(OpenView):
    renderer_classes = (JSONRenderer, JsonLdRenderer)
    content_negotiation_class = _FormatOfCopies

    @extend_schema(
        operation_id="resolve",
        summary="Resolve a URN or a citation",
        tags=["resolver"],
        parameters=[
            OpenApiParameter("q", required=True, description="A URN, a citation or a nickname."),
            OpenApiParameter("context", description="The URN of the citing document."),
            OpenApiParameter("date", description="Asks for the version in force on this date."),
            OpenApiParameter("form", description="A content type, such as texto or imagem."),
            OpenApiParameter("language", description="Such as pt-br or en."),
            OpenApiParameter("format", description="Of the copies, such as application/pdf."),
        ],
        responses={(200, "application/json"): ResolutionSerializer},
    )
    def get(self, request: Request) -> Response:
        """Always 200: `match` says how well the name was met."""
        resolution = resolve(request.query_params.get("q", ""), request.query_params)
        write = as_json_ld if request.accepted_renderer.format == "jsonld" else as_json
        return Response(write(resolution, request))


class CitationsView(OpenView):
    @extend_schema(
        operation_id="citations",
        summary="Find the citations in a text",
        tags=["resolver"],
        request=CitingTextSerializer,
        responses=CitationsSerializer,
    )
    def post(self, request: Request) -> Response:
        """The URNs come from the words alone, whether or not the catalog has the documents."""
        given = CitingTextSerializer(data=request.data)
        given.is_valid(raise_exception=True)
        text, context = given.validated_data["text"], given.validated_data.get("context")
        citations = find_citations(text, context, current_vocabulary())
        return Response(CitationsSerializer({"citations": citations}).data)
