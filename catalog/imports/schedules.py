"""How often a copy of another system is brought up to date."""

import datetime

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

DAY = 24 * 60
# Minutes after a failure that may pass by itself.
_SECOND_CHANCE = 60


class Scheduled(models.Model):
    interval = models.PositiveIntegerField(
        _("minutes between runs"),
        default=DAY,
        help_text=_("60 is hourly and 1440 daily. With 0 it runs only when asked to."),
    )
    due = models.DateTimeField(_("next run"), null=True, editable=False)

    class Meta:
        abstract = True

    def schedule(self, soon: bool = False, not_within: float = 0) -> None:
        """Set when the next run is due. A run that is killed never gets here, and so stays due."""
        self.refresh_from_db(fields=["interval"])
        minutes = min(self.interval, _SECOND_CHANCE) if soon else self.interval
        pause = datetime.timedelta(seconds=max(minutes * 60, min(not_within, DAY * 60 * 7)))
        self.due = timezone.now() + pause if self.interval else None
        self.save(update_fields=["due"])
