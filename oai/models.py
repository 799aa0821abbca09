"""The providers that this catalog harvests, and what each harvest did."""

from typing import Any

import msgspec
from django.db import models
from django.utils.translation import gettext_lazy as _

from catalog.formats.problems import Problem
from catalog.imports.schedules import DAY, Scheduled
from catalog.records.models import Collection, Record
from oai.harvester.addresses import LONGEST_ADDRESS

LONGEST_PREFIX, LONGEST_SET = 100, 500


class SourceQuerySet(models.QuerySet["Source"]):
    def visible_to(self, user: Any) -> "SourceQuerySet":
        return self.filter(collection__in=Collection.objects.editable_by(user))


class Source(Scheduled):
    """A provider, or one of its sets, that this catalog harvests."""

    class State(models.TextChoices):
        NEW = "new", _("not harvested yet")
        CURRENT = "current", _("up to date")
        HELD = "held", _("deletions to confirm")
        FAILED = "failed", _("failed")

    url = models.CharField(
        _("address"),
        max_length=LONGEST_ADDRESS,
        help_text=_("The provider's OAI-PMH address, or any request to it."),
    )
    collection = models.ForeignKey(
        Collection, models.PROTECT, "sources", verbose_name=_("collection")
    )
    kind = models.CharField(
        _("records are"),
        max_length=20,
        blank=True,
        help_text=_(
            "Needed only for comics or theses in a general format, such as Dublin Core. "
            "A harvested record cannot change its kind later."
        ),
    )
    prefix = models.CharField(
        _("metadata prefix"),
        max_length=LONGEST_PREFIX,
        blank=True,
        help_text=_("Leave it empty for the richest format that both sides know."),
    )
    set_spec = models.CharField(
        _("set"),
        max_length=LONGEST_SET,
        blank=True,
        help_text=_("Leave it empty for every record."),
    )
    full_every = models.PositiveSmallIntegerField(
        _("days between full harvests"),
        default=7,
        help_text=_("They find deletions that the source does not report. With 0 there are none."),
    )
    overlap = models.PositiveIntegerField(
        _("overlap, in seconds"),
        default=DAY * 60,
        help_text=_("A day covers providers that read dates in their local time."),
    )
    # What Identify said.
    contact = models.TextField(_("contact"), blank=True, editable=False)
    takes_seconds = models.BooleanField(_("dates have seconds"), default=False, editable=False)
    reports_deletions = models.BooleanField(_("reports deletions"), default=False, editable=False)
    # It answers little beyond Identify and ListRecords, as SAPL does.
    is_minimal = models.BooleanField(default=False, editable=False)

    state = models.CharField(
        _("state"), max_length=10, choices=State, default=State.NEW, editable=False
    )
    # Counts full harvests. A record last seen in an earlier round has left the source.
    round = models.PositiveIntegerField(default=0, editable=False)
    round_is_open = models.BooleanField(default=False, editable=False)
    last_full = models.DateTimeField(_("last full harvest"), null=True, editable=False)
    held_back = models.BigIntegerField(default=0, editable=False)

    objects = SourceQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]
        verbose_name = _("source")
        verbose_name_plural = _("sources")

    def __str__(self) -> str:
        return f"{self.collection} ({self.set_spec})" if self.set_spec else str(self.collection)

    @property
    def lock_name(self) -> str:
        return f"source {self.pk}"

    @property
    def wishes(self) -> str:
        """Everything that decides which lists are asked for."""
        return "\n".join([self.url, self.kind, self.prefix, self.set_spec])


class Feed(models.Model):
    """One list of a source. A source with laws and comics has one for each."""

    source = models.ForeignKey(Source, models.CASCADE, "feeds")
    # The source's when this was chosen.
    wishes = models.TextField()
    prefix = models.TextField()
    set_spec = models.TextField()
    # Empty for a format that no kind names: each record then speaks for itself.
    kind = models.CharField(max_length=20)
    # Every change before this time has been taken. Null asks for the whole list.
    mark = models.DateTimeField(null=True)
    # Of an unfinished list, as JSON.
    checkpoint = models.TextField(default="")
    # Whether the last whole list fell short of the size that the provider announced.
    fell_short = models.BooleanField(default=False)
    # Identifiers to ask for again, which the provider listed and could not deliver.
    owed = models.JSONField(default=list)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.prefix} ({self.set_spec})" if self.set_spec else self.prefix


class Sighting(models.Model):
    """The last round in which a source listed a live record."""

    source = models.ForeignKey(Source, models.CASCADE, "sightings", db_index=False)
    record = models.ForeignKey(Record, models.PROTECT, "+", db_index=False)
    round = models.PositiveIntegerField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["source", "record"], name="one_sighting")]

    def __str__(self) -> str:
        return f"{self.record_id} {self.round}"


class Noted(msgspec.Struct):
    """A problem's first occurrence in a harvest, and how many were like it."""

    problem: Problem
    identifier: str
    times: int = 1


class Harvest(models.Model):
    class State(models.TextChoices):
        RUNNING = "running", _("running")
        DONE = "done", _("finished")
        FAILED = "failed", _("failed")
        INTERRUPTED = "interrupted", _("interrupted")

    source = models.ForeignKey(Source, models.CASCADE, "harvests")
    started = models.DateTimeField(_("started"), auto_now_add=True)
    # Of the last page stored, until it ends.
    ended = models.DateTimeField(auto_now=True)
    state = models.CharField(_("state"), max_length=12, choices=State, default=State.RUNNING)
    is_full = models.BooleanField(_("full"), default=False)
    counts = models.JSONField(default=dict)
    problems_json = models.TextField(default="[]")

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("harvest")
        verbose_name_plural = _("harvests")

    def __str__(self) -> str:
        return f"{self.started:%Y-%m-%d %H:%M}"

    @property
    def problems(self) -> list[Noted]:
        return msgspec.json.decode(self.problems_json, type=list[Noted])
