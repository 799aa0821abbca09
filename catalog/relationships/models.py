from django.db import models
from django.utils.translation import gettext_lazy as _

from catalog.records.models import Record, TypedTable
from catalog.relationships.labels import LABELS, UNTYPED


class Relationship(TypedTable):
    """A typed link from a record to a URN. It leads somewhere once that document arrives."""

    record = models.ForeignKey(Record, models.PROTECT, related_name="relationships")
    type = models.CharField(
        _("relationship"),
        max_length=40,
        blank=True,
        choices=[(name, labels[0]) for name, labels in LABELS.items()],
    )
    # Canonical.
    target = models.TextField(_("document"))
    # The target without version, form or fragment.
    target_work = models.TextField(db_index=True, editable=False)
    # Shared by every way of naming the target: `urn_matching.target_key`.
    target_key = models.TextField(db_index=True, editable=False)
    publisher = models.BigIntegerField(_("publisher"), null=True, blank=True)

    class Meta:
        ordering = ["pk"]
        verbose_name = _("relationship")
        verbose_name_plural = _("relationships")
        indexes = [models.Index(fields=["type", "target_key"], name="relationship_by_type")]

    def __str__(self) -> str:
        return f"{self.label} {self.target}"

    @property
    def label(self) -> str:
        return str(LABELS.get(self.type, UNTYPED)[0])

    @property
    def inverse_label(self) -> str:
        return str(LABELS.get(self.type, UNTYPED)[1])


class Suggestion(models.Model):
    """A relationship that a record's own words imply. No harvester sees it until it is accepted."""

    record = models.ForeignKey(Record, models.PROTECT, "suggestions", verbose_name=_("record"))
    type = models.CharField(
        _("relationship"),
        max_length=40,
        choices=[(name, labels[0]) for name, labels in LABELS.items()],
    )
    target = models.TextField(_("document"))
    target_work = models.TextField(editable=False)
    target_key = models.TextField(db_index=True, editable=False)
    # The words that cite the target.
    wording = models.TextField(_("citation"))
    # Kept, so that it is not suggested again.
    dismissed = models.BooleanField(_("dismissed"), default=False)

    class Meta:
        ordering = ["pk"]
        verbose_name = _("suggested relationship")
        verbose_name_plural = _("suggested relationships")

    def __str__(self) -> str:
        return f"{self.get_type_display()} {self.wording}"


class SuggestionProgress(models.Model):
    """One row: the last change whose record has been read for suggestions."""

    sequence = models.BigIntegerField(default=0)

    def __str__(self) -> str:
        return str(self.sequence)
