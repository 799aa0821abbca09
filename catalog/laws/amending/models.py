"""Changes read from amending acts, which are derived; and decisions on them, which are not."""

from functools import cached_property

import msgspec
from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from catalog.formats.acts.amendments.changes import Change


class State(models.TextChoices):
    WAITING = "waiting", pgettext_lazy("change", "waiting")
    ACCEPTED = "accepted", pgettext_lazy("change", "accepted")
    DISMISSED = "dismissed", pgettext_lazy("change", "dismissed")


class ChangeDecision(models.Model):
    """What a person decided about a change. The latest row stands; none is deleted."""

    source = models.ForeignKey("laws.Law", models.PROTECT, related_name="+")
    key = models.CharField(max_length=32)
    state = models.CharField(max_length=10, choices=State)
    # The amended law that the person had before them.
    law = models.ForeignKey("laws.Law", models.PROTECT, null=True, related_name="+")
    # True if they accepted it by itself, which settles its doubts.
    is_confirmed = models.BooleanField(default=False)
    # The Change in JSON, and its day, where they corrected them.
    correction = models.TextField(blank=True, editable=False)
    day = models.DateField(null=True)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    # It outlives the account. Empty for a command.
    user_name = models.CharField(max_length=150, blank=True)
    made = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"{self.state} ({self.user_name})"


class SuggestedChange(models.Model):
    """A change that a law's open text orders."""

    source = models.ForeignKey(
        "laws.Law", models.CASCADE, related_name="+", verbose_name=_("amending act")
    )
    # A digest of what it orders, by which decisions find it after a new parse.
    key = models.CharField(max_length=32)
    position = models.PositiveIntegerField()
    # The Change in JSON.
    content = models.TextField(editable=False)
    # Empty for a bill's change and for the repeal of a whole act: they only imply relationships.
    target_key = models.TextField(db_index=True, blank=True)
    is_reviewable = models.BooleanField(default=True)
    # None while the catalog has no text of the amended act.
    law = models.ForeignKey(
        "laws.Law", models.SET_NULL, null=True, related_name="+", verbose_name=_("amended act")
    )
    # The citation fits several acts.
    is_ambiguous = models.BooleanField(default=False)
    decision = models.ForeignKey(ChangeDecision, models.PROTECT, null=True, related_name="+")
    state = models.CharField(_("state"), max_length=10, choices=State, default=State.WAITING)
    # As it was when the amended law was last assessed.
    doubt = models.CharField(max_length=20, blank=True)

    class Meta:
        verbose_name = _("suggested change")
        verbose_name_plural = _("suggested changes to texts")
        constraints = [models.UniqueConstraint(fields=["source", "key"], name="change_once")]

    def __str__(self) -> str:
        return f"{self.source} ({self.as_read.source})"

    @cached_property
    def as_read(self) -> Change:
        return msgspec.json.decode(self.content, type=Change)

    @property
    def change(self) -> Change:
        """Return the change, with any correction."""
        if self.decision and self.decision.correction:
            return msgspec.json.decode(self.decision.correction, type=Change)
        return self.as_read
