"""Collectors and their contacts."""

import re
from collections.abc import Callable

from django.core.exceptions import ValidationError
from django.core.validators import URLValidator, validate_email
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from catalog.comics import labels
from catalog.comics.formats import record
from catalog.comics.formats.contacts import SCHEMES
from catalog.formats import xml
from catalog.formats.text import collapse
from catalog.records.models import Collection


class Collector(models.Model):
    """A person or library that holds comics. The name and the code are the collection's."""

    collection = models.OneToOneField(
        Collection, models.PROTECT, related_name="collector", verbose_name=_("collection")
    )

    class Meta:
        ordering = ["collection__name", "pk"]
        verbose_name = _("collector")
        verbose_name_plural = _("collectors")

    def __str__(self) -> str:
        return self.name if self.collection_id else ""

    def get_absolute_url(self) -> str:
        return reverse("comics-collector", args=[self.code])

    @property
    def name(self) -> str:
        return self.collection.name

    @property
    def code(self) -> str:
        return self.collection.slug


class Contact(models.Model):
    """A way to reach a collector. It is private unless marked public."""

    collector = models.ForeignKey(Collector, models.CASCADE, related_name="contacts")
    type = models.CharField(_("type"), max_length=10, choices=labels.CONTACTS)
    value = models.CharField(_("contact"), max_length=500)
    public = models.BooleanField(
        _("public"),
        default=False,
        help_text=_(
            "A public contact is shown with each of your comics and is given to harvesters, "
            "who may keep it."
        ),
    )

    class Meta:
        ordering = ["pk"]
        verbose_name = _("contact")
        verbose_name_plural = _("contacts")

    def __str__(self) -> str:
        return self.value

    def clean(self) -> None:
        """Check the value for its type, and store it without `tel:` or `mailto:`."""
        value = collapse(xml.without_forbidden(self.value))
        scheme = SCHEMES.get(self.type, "")
        if value.lower().startswith(scheme.lower()):
            value = value[len(scheme) :].strip()
        if value and self.type == record.WEBSITE and "://" not in value:
            value = f"https://{value}"
        if value or self.value:
            try:
                _CHECKS.get(self.type, _check_filled)(value)
            except ValidationError as failure:
                raise ValidationError({"value": failure}) from None
        self.value = value


def _check_filled(value: str) -> None:
    if not value:
        raise ValidationError(_("This field cannot be blank."))


def _check_phone(value: str) -> None:
    if not re.fullmatch(r"\+?(?:[ ().-]*[0-9]){4,20}", value):
        raise ValidationError(_("Write a phone number as +55 (11) 5555-0100."))


_CHECKS: dict[str, Callable[[str], None]] = {
    record.PHONE: _check_phone,
    record.EMAIL: validate_email,
    record.WEBSITE: URLValidator(["http", "https"]),
}
