"""Publishers and collectors: rows that own a collection, and that records name."""

from typing import Any

from django.db.models import Model, ProtectedError
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _
from rest_framework import exceptions, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from catalog.records.models import Collection, Site
from catalog.records.write.clock import writing
from catalog.records.write.refreshing import is_shown, refresh_showing
from catalog.rest.conditions import check_conditions, etag
from catalog.rest.fields import StrictSerializer
from catalog.rest.parsing import sent_object
from catalog.rest.resources import Resource
from catalog.rest.submitting import rest_origin


class InUse(exceptions.APIException):
    """The response to deleting an owner that records depend on."""

    status_code = 409


class CollectionField(serializers.SlugRelatedField):
    def to_internal_value(self, data: Any) -> Any:
        # PostgreSQL refuses even to look for a NUL.
        if not (isinstance(data, str) and data.isprintable()):
            self.fail("invalid")
        return super().to_internal_value(data)


class OwnerSerializer(StrictSerializer, serializers.ModelSerializer):
    collection = CollectionField("slug", queryset=Collection.objects.all(), required=False)
    # They cannot change once the owner exists.
    fixed_fields: tuple[str, ...] = ("collection",)
    # Left out for those who may not change the owner.
    private_fields: frozenset[str] = frozenset()

    def to_representation(self, instance: Any) -> dict[str, Any]:
        shown = super().to_representation(instance)
        if self.context.get("whole") or self.context["view"].may_change(instance):
            return shown
        return {name: value for name, value in shown.items() if name not in self.private_fields}

    def validate_collection(self, collection: Collection) -> Collection:
        has_owner = self.context["view"].get_queryset().filter(collection=collection).exists()
        if not self.instance and (has_owner or collection.mirrored):
            raise serializers.ValidationError(_("This collection already has an owner."))
        return collection

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        for name in self.fixed_fields:
            if self.instance and name in attrs and attrs[name] != getattr(self.instance, name):
                raise serializers.ValidationError({name: _("This cannot be changed.")})
        return attrs


class OwnerViewSet(Resource):
    """The REST resource of publishers or collectors. Only superusers add and delete."""

    lookup_value_regex = "[0-9]{1,18}"

    def may_change(self, owner: Any) -> bool:
        return self.request.user.is_superuser

    def retrieve(self, request: Request, id: str) -> Response:
        return self._answer(self.get_object())

    def create(self, request: Request) -> Response:
        self._demand(request.user.is_superuser)
        data = sent_object(request)
        with writing():
            owner = self._save(self.get_serializer(data=data))
        return self.as_created(self._answer(owner), getattr(owner, self.lookup_field))

    def update(self, request: Request, id: str) -> Response:
        data = sent_object(request)
        with writing():
            owner = self.get_object()
            self._demand(self.may_change(owner))

            check_conditions(request, self._etag(owner))
            shown = self.get_serializer(owner).data
            # What comes back as it was read is not judged again.
            changed = {k: v for k, v in data.items() if k not in shown or v != shown[k]}
            self._save(self.get_serializer(owner, data=changed, partial=True))
            return self._answer(self.get_object())

    def partial_update(self, request: Request, id: str) -> Response:
        return self.update(request, id)

    def destroy(self, request: Request, id: str) -> Response:
        self._demand(request.user.is_superuser)
        in_use = InUse(_("Records depend on this one, so it cannot be deleted."))
        with writing():
            owner = self.get_object()
            check_conditions(request, self._etag(owner))
            if is_shown(owner):
                raise in_use
            try:
                owner.delete()
            except ProtectedError:
                raise in_use from None
        return Response(status=204)

    def filter_queryset(self, queryset: Any) -> Any:
        return queryset if self.detail else super().filter_queryset(queryset)

    def _demand(self, permitted: bool) -> None:
        if not permitted:
            raise exceptions.PermissionDenied

    def _save(self, serializer: Any) -> Model:
        serializer.is_valid(raise_exception=True)
        owner = serializer.save()
        if serializer.validated_data:
            origin = rest_origin(self.request)
            origin.note = str(owner)
            refresh_showing(owner, origin)
        return owner

    def _etag(self, owner: Model) -> str:
        """Make an owner's ETag. It is keyed, since it covers the private fields too."""
        whole = self.get_serializer(owner, context={"request": self.request, "whole": True}).data
        signed = salted_hmac("etag", ascii(whole), Site.load().signing_key, algorithm="sha256")
        return etag(signed.hexdigest()[:32])

    def _answer(self, owner: Model) -> Response:
        return Response(self.get_serializer(owner).data, headers={"ETag": self._etag(owner)})
