"""Split texts and what follows from them, which are derived; and corrections, which are not."""

from django.conf import settings
from django.db import models
from django.utils import timezone

from catalog.files.models.derived import Derived
from catalog.formats.attachments import LONGEST_NAME


class SplitText(Derived):
    """The act that a stored file holds. In the state `scans` it waits for OCR."""

    parser_version = models.PositiveIntegerField(default=0, db_index=True)
    # Packed by `packing`. Both are empty if no article was found.
    act = models.BinaryField(default=b"")
    digest = models.CharField(max_length=32, blank=True)


class TextCorrection(models.Model):
    """An editor's version of a law's split text. The latest row decides; none is deleted."""

    law = models.ForeignKey("laws.Law", models.PROTECT, related_name="+")
    # Both are empty in a row that goes back to the automatic splitting.
    act = models.BinaryField(default=b"")
    digest = models.CharField(max_length=32, blank=True)
    # The file that was corrected, and the digest of its automatic splitting at the time.
    sha256 = models.CharField(max_length=64)
    file_name = models.CharField(max_length=LONGEST_NAME)
    file_digest = models.CharField(max_length=32, blank=True)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    # It outlives the account.
    user_name = models.CharField(max_length=150)
    made = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"{self.file_name} ({self.user_name})"


class FollowedText(models.Model):
    """The text that a law had when `text_changed` was last told of it."""

    law = models.OneToOneField("laws.Law", models.CASCADE, primary_key=True, related_name="+")
    # The law's place in the change sequence then; 0 to have it looked at again.
    sequence = models.BigIntegerField(db_index=True)
    # Of the text and the law's URN; empty if it had no text.
    stamp = models.CharField(max_length=32, blank=True)
    # True if its correction is of a file that has been replaced or removed.
    has_stale_correction = models.BooleanField(default=False)

    def __str__(self) -> str:
        return str(self.law_id)


class ProvisionCitation(models.Model):
    """A place in a law's text that cites a provision of another act."""

    law = models.ForeignKey("laws.Law", models.CASCADE, related_name="+")
    # Empty in a preamble.
    provision = models.TextField(blank=True)
    # A URN with its fragment, as cited: the act may not be in the catalog yet.
    target = models.TextField()
    target_key = models.TextField(db_index=True)

    def __str__(self) -> str:
        return self.target
