import hashlib
import secrets

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

# Lets secret scanners, and people, tell what a leaked key is.
_MARK = "acervo_"


def digest_of(key: str) -> str:
    """Hash a key for storage. It is 256 random bits, so it needs no salt and no slow hash."""
    return hashlib.sha256(key.encode()).hexdigest()


class Token(models.Model):
    """Lets a program act as its user. The key itself is never stored."""

    user = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.CASCADE,
        "api_tokens",
        verbose_name=_("user"),
        help_text=_("The token may do whatever this person may do in the admin."),
    )
    name = models.CharField(
        _("name"), max_length=100, blank=True, help_text=_("Which program will use it.")
    )
    digest = models.CharField(max_length=64, unique=True, editable=False)
    start = models.CharField(_("starts with"), max_length=20, editable=False)
    created = models.DateTimeField(_("created"), default=timezone.now, editable=False)
    expires = models.DateField(
        _("valid until"), null=True, blank=True, help_text=_("Leave it empty for no limit.")
    )
    last_used = models.DateField(_("last used"), null=True, editable=False)
    revoked = models.DateTimeField(_("revoked"), null=True, editable=False)

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("API token")
        verbose_name_plural = _("API tokens")

    def __str__(self) -> str:
        return self.name or f"{self.start}…"

    def issue(self) -> str:
        """Save the token with a new key, and return the key, which cannot be had again."""
        key = _MARK + secrets.token_hex(32)
        self.digest, self.start = digest_of(key), key[: len(_MARK) + 4]
        self.save()
        return key

    @property
    def is_valid(self) -> bool:
        is_expired = self.expires is not None and self.expires < timezone.localdate()
        return self.user.is_active and not self.revoked and not is_expired
