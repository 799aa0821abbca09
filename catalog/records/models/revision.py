"""The history of records, and the counters that order it."""

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from catalog.records.models.record import Record, Status


class Door(models.TextChoices):
    """The way by which a change came in."""

    ADMIN = "admin", _("admin")
    REST = "rest", _("REST")
    FILE = "file", _("file import")
    HARVEST = "harvest", _("harvest")
    KIT = "kit", _("LexML Kit")
    COMMAND = "command", _("command line")
    SYSTEM = "system", _("system")


class Action(models.TextChoices):
    CREATED = "created", _("created")
    UPDATED = "updated", _("updated")
    WITHDRAWN = "withdrawn", _("withdrawn")
    RESTORED = "restored", _("restored")
    # Same content, new output: a renamed owner or a new crosswalk.
    REFRESHED = "refreshed", _("refreshed")


class Revision(models.Model):
    """One change. In sequence order, `at` never decreases."""

    sequence = models.BigAutoField(primary_key=True)
    record = models.ForeignKey(Record, models.PROTECT, related_name="revisions")
    at = models.DateTimeField(_("when"))
    action = models.CharField(_("action"), max_length=10, choices=Action)
    door = models.CharField(_("through"), max_length=10, choices=Door)
    # By name too, so that history outlives the account.
    user = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, "+", null=True, db_index=False
    )
    user_name = models.CharField(_("who"), max_length=150)
    note = models.TextField(_("note"))
    # Shared by the changes of one import, harvest or request.
    run = models.CharField(max_length=32, db_index=True)
    status = models.CharField(max_length=10, choices=Status)
    content = models.TextField()

    class Meta:
        indexes = [models.Index(fields=["at", "sequence"], name="revision_by_time")]

    def __str__(self) -> str:
        return f"{self.sequence} {self.action}"


class Clock(models.Model):
    """One row: the last sequence number and datestamp given."""

    sequence = models.BigIntegerField(default=0)
    stamp = models.DateTimeField()

    def __str__(self) -> str:
        return str(self.sequence)


class Crosswalk(models.Model):
    """Which version of a kind's crosswalks made the stored renditions."""

    kind = models.CharField(max_length=20, primary_key=True)
    version = models.CharField(max_length=200)

    def __str__(self) -> str:
        return f"{self.kind} {self.version}"
